// Written types, blocks and propositions of fcc (§3.2, §6.2). Each written type
// is checked once: for scope as it is read, then for well-foundedness, and then
// for coherence.
#pragma once

#include "typecheck/fcc/Coherence.h"
#include "typecheck/fcc/WellFounded.h"

namespace subsume::fcc {

class Resolver final : public TypeResolver {
public:
  Resolver(Session &session, Prover &prover);

  TypeId resolve(const syntax::Type &type) override;
  void declare(const syntax::TypeDecl &decl) override;

  /// The block `K` of a term or a coercion, as `some (K)`. It is not solved.
  TypeId resolveBinder(const syntax::Binder &binder);
  /// The types in brackets, where `(A, B)` is two of them.
  std::vector<TypeId> resolveArguments(syntax::List<const syntax::Type *> list);

private:
  TypeId resolveMu(const syntax::MuType &type) override;
  TypeId resolveQuantified(const syntax::QuantifiedType &type) override;
  void checkGroup(const RecursiveGroup &group) override;

  /// Runs `read`, which reads a whole type or group, with nothing pending.
  void readWhole(const std::function<void()> &read);
  void checkPending(const RecursiveGroup *group);
  /// Reads a block, as `some (K)`, and leaves its variables in scope.
  TypeId enter(const syntax::Binder &binder, std::string_view incoherentForm);
  void bindVariables(std::span<const syntax::Name> names);
  void addPropositions(const syntax::Prop &prop, std::vector<TypeId> &list);

  Prover &prover;
  Forms &forms;
  WellFoundedness wellFoundedness;
  bool isReading = false;
  /// What is still to be checked of the type that is being read.
  struct Pending {
    /// The inner ones first.
    std::vector<std::pair<const syntax::MuType *, TypeId>> mus;
    CoherenceScript blocks;
    std::vector<Symbol> muNames;
    TypeId firstType = topType;
  };
  Pending pending;
};

/// The names that a binder writes.
std::vector<Symbol> symbolsOf(std::span<const syntax::Name> names);

} // namespace subsume::fcc
