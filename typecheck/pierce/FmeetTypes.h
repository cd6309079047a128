// The types of one `fmeet` program: how they are read, compared and shown.
//
// A type is shown simplified, and a part that is the simplification of an
// abbreviation in scope is shown by that name, as in Pierce 7.1.
#pragma once

#include "typecheck/pierce/QueueCoercions.h"
#include "typecheck/pierce/Simplifier.h"
#include "typecheck/shared/TypeResolver.h"

namespace subsume::pierce {

/// A question that a minimal type rests on, and that ran out of fuel.
struct Undecided {
  Span span;
  TypeId left, right;
  /// Whether it asks for an upper bound of the two, and not `left <: right`.
  bool isJoin = false;
};

class FmeetTypes final : public TypeResolver {
public:
  explicit FmeetTypes(Session &session);

  void declare(const syntax::TypeDecl &decl) override;

  /// An error of class `limit`.
  [[noreturn]] void reject(const Undecided &question);
  /// A question whose answer is needed, so that running out of fuel is that
  /// error.
  bool holds(Span span, TypeId sub, TypeId super);
  /// Likewise, the coercion of a claim that holds.
  CoercionId derive(Span span, TypeId sub, TypeId super);

  std::string text(TypeId type, size_t width = 200);
  /// In backquotes, for a message.
  std::string show(TypeId type);
  /// After a no: the first conjunct that is not reached, and where it fails.
  std::vector<std::string> whyNot(TypeId sub, TypeId super);

  QueueSubtyping subtyping;
  Simplifier simplifier;
  QueueCoercions derivation;
  /// The highest level of a type variable in scope, shadowed or not.
  uint32_t scopeLevel = 0;

private:
  struct Abbreviation {
    syntax::Name name;
    TypeId type;
  };

  TypeId resolveMeet(const syntax::MeetType &type) override;
  Symbol nameFor(TypeId simple);
  bool isInScope(const Abbreviation &abbreviation);
  /// The same for two simplified types that differ in the order of conjuncts.
  TypeId sorted(TypeId type);

  /// Abbreviations are simplified only once some type has to be shown.
  std::vector<Abbreviation> unsimplified;
  std::unordered_map<TypeId, std::vector<Abbreviation>> abbreviationsOf;
  std::unordered_map<TypeId, TypeId> sortedTypes;
};

} // namespace subsume::pierce
