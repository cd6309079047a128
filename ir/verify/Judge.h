// What every rule of the verifier needs: the rules that the calculus has, the
// comparison of types, and the way to refuse.
#pragma once

#include "ir/verify/Verify.h"

#include <unordered_set>

namespace subsume::verify {

/// A premise of a quantifier, at some instance.
struct Obligation {
  TypeId proposition;
  bool isLayer = false;
};

class Judge {
public:
  Judge(core::Program &program, Logic logic)
      : program(program), types(program.types), coercions(program.coercions),
        logic(logic) {}

  core::Program &program;
  TypeStore &types;
  CoercionStore &coercions;
  const Logic logic;
  Span place;

  /// Throws a Refusal.
  [[noreturn]] void refuse(std::string reason) const;
  void require(bool holds, const char *otherwise) const {
    if (!holds)
      refuse(otherwise);
  }
  std::string show(TypeId type) const;

  /// Without `by` clauses and stages, which take no part in identity.
  TypeId plain(TypeId type);
  void requireSame(TypeId found, TypeId wanted, const char *what);
  /// The plain type, which must be of this kind.
  TypeId requireKind(TypeId type, TypeKind kind, const char *what);

  TypeId below(TypeId sub, TypeId super);
  /// The proposition that a node claims to prove.
  TypeId conclusionOf(const Coercion &node);
  TypeId unfold(TypeId recursive);
  /// The payloads of a tag of a Variant or a constructor of a Data.
  std::optional<std::vector<TypeId>> payloadsOf(TypeId type, Symbol tag);
  std::vector<Symbol> tagsOf(TypeId type) const;

  // A binder is a Forall, Exists, BlockForall, Pi, Each or Some.

  std::vector<Obligation> obligationsOf(TypeId binder, TypeList arguments);
  TypeId bodyAt(TypeId binder, TypeList arguments);
  /// Requires that `evidence` are variables for the obligations of `binder`.
  void requireOpening(TypeId binder, TypeList variables, EvidenceList evidence);
  /// Notes variables that stand for any type. They must be distinct.
  void open(TypeList variables);
  /// Proposes the arguments that make the template `general` into `instance`;
  /// Top for one that is not determined. The caller compares the result.
  std::vector<TypeId> match(TypeId general, uint32_t arity, TypeId instance);

  /// Notes a definition or an assumption, which holds in the whole program.
  void fix(TypeId type) { fixed.insert(type); }
  /// No variable may be both opened and mentioned by what is fixed.
  void requireFixedUnopened();

private:
  std::unordered_map<TypeId, TypeId> plainTypes;
  /// For each datatype that was asked about, the positions of its constructors.
  std::unordered_map<uint32_t, std::unordered_map<Symbol, size_t>> positions;
  std::unordered_set<TypeId> fixed, opened;
};

} // namespace subsume::verify
