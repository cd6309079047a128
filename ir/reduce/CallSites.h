// The calls among the functions of a recursive group, and how their arguments
// stand to the caller's. It reads the core of the nominal calculi only.
#pragma once

#include "ir/core/Terms.h"

#include <unordered_set>

namespace subsume::reduce {

class CallSites {
public:
  explicit CallSites(std::span<const core::Binding *const> group);

  struct Function {
    uint32_t paramCount = 0;
    /// The first parameter on which a `case` or an `if` depends.
    std::optional<uint32_t> firstTested;
    /// For each equation, how many constructors each of its patterns has. A
    /// `rec` function is one equation whose patterns are variables.
    std::vector<std::vector<uint32_t>> patternSizes;
  };
  /// A `case` or an `if`, inside the branches of `outer`.
  struct Test {
    const core::Term *term;
    const Test *outer;
    /// The parameters whose parts it matches.
    std::vector<uint32_t> params;
  };
  struct Call {
    uint32_t caller, equation, callee;
    std::vector<const core::Term *> arguments;
    const Test *test;
  };
  std::vector<Function> functions;
  std::vector<Call> calls;

  /// What may show that an argument is smaller.
  enum class Evidence : uint8_t { Patterns, PatternsAndCases };
  /// Whether an argument has fewer constructors than the caller's `param`.
  bool isSmaller(const Call &call, uint32_t argument, uint32_t param,
                 Evidence evidence) const;
  bool isUnchanged(const Call &call, uint32_t argument) const;
  bool isConstructed(const Call &call, uint32_t argument) const {
    return skeletonOf(call, argument).size > 0;
  }
  /// Whether an argument is computed from what a pattern named, and so has a
  /// constructor only if it finds one there.
  bool followsPattern(const Call &call, uint32_t argument) const;
  /// The variables of the equation that a `case` must take apart for an
  /// argument, where a part that is only a variable would match again.
  std::vector<core::VariableId> takenApartFor(const Call &call,
                                              uint32_t argument) const;

private:
  /// Of a variable that is a parameter, or a part of one.
  struct Origin {
    uint32_t param;
    /// The variable of the equation that it is, or is a part of.
    core::VariableId root;
    bool isRootWhole;
    bool isInsideRoot = false;
  };
  /// An argument as constructors around other terms.
  struct Skeleton {
    uint32_t size = 0;
    /// Null for a term that has no origin.
    std::vector<const Origin *> leaves;
  };

  void read(const core::Binding &binding);
  uint32_t bindRoots(const core::Pattern &pattern, uint32_t param,
                     bool isWhole);
  void bindParts(const core::Pattern &pattern, const core::Term &subject,
                 Test &test);
  void bindParts(const core::Pattern &pattern, std::optional<Origin> origin);
  void walk(const core::Term &term, const Test *test);
  void walkCall(const core::Term &term, const Test *test);
  void noteTested(const core::Term &subject);
  const Origin *originOf(const core::Term &term) const;
  Skeleton skeletonOf(const Call &call, uint32_t argument) const;

  std::unordered_map<core::VariableId, uint32_t> members;
  std::unordered_map<core::VariableId, Origin> origins;
  std::unordered_set<core::VariableId> patternVariables;
  /// The values of the `let`s that no test has depended on yet.
  std::unordered_map<core::VariableId, const core::Term *> untestedLets;
  std::deque<Test> tests;
};

} // namespace subsume::reduce
