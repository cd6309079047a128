// What is in scope at a term.
#pragma once

#include "ir/verify/Proofs.h"

namespace subsume::verify {

class Context {
public:
  explicit Context(Judge &judge)
      : judge(judge), proofs(judge), variables(judge.program.variableCount()) {}

  /// Takes out of scope all that was bound during its life.
  class Local {
  public:
    explicit Local(Context &context)
        : context(context), size(context.entries.size()) {}
    Local(const Local &) = delete;
    Local &operator=(const Local &) = delete;
    ~Local() { context.truncate(size); }

  private:
    Context &context;
    size_t size;
  };

  /// Binds a variable that has exactly this type.
  void bind(core::VariableId variable, TypeId type);
  /// Binds a variable that may have generics, and whose value is still to come.
  void declare(core::VariableId variable);
  void define(core::VariableId variable) {
    stateOf(variable).pendingAt.reset();
  }
  /// Requires that the variable may be used here, at this type.
  void use(core::VariableId variable, TypeId type);
  /// The number of enclosing terms that delay their bodies.
  uint32_t delays = 0;

  /// Opens a quantifier, and binds its evidence.
  void open(TypeId binder, TypeList opened, EvidenceList evidence);
  /// Requires that nothing in scope mentions these variables.
  void requireArbitrary(TypeList opened);

  /// Checks a coercion, and that its evidence is in scope.
  void requireProof(CoercionId coercion, Role role);
  void requireCoercion(CoercionId coercion, TypeId sub, TypeId super,
                       Role role);
  void requireEvidence(TypeId binder, TypeList arguments,
                       CoercionList evidence);

private:
  struct VariableState {
    bool wasBound = false, isInScope = false;
    /// Until it has a value, the delays around its binding.
    std::optional<uint32_t> pendingAt;
    /// Its type, as a template over its generics.
    TypeId scheme = topType;
  };
  struct Entry {
    std::variant<core::VariableId, EvidenceId> name;
    TypeId type;
  };

  VariableState &stateOf(core::VariableId variable) {
    return variables.at(static_cast<size_t>(variable));
  }
  void truncate(size_t size);
  void count(TypeId type, int change);

  Judge &judge;
  Proofs proofs;
  std::vector<VariableState> variables;
  std::unordered_map<EvidenceId, uint32_t> timesBound;
  std::vector<Entry> entries;
  /// How often each part of a type that has free variables is referred to, by
  /// the first `counted` entries and by the other parts.
  std::unordered_map<TypeId, int> references;
  size_t counted = 0;
};

} // namespace subsume::verify
