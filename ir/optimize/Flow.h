// Whole-program flow analysis by unification, after Steensgaard. It sorts all
// places that hold values into classes, such that a value never leaves its
// class. In effect it infers monomorphic types for untyped code, and never
// fails: where the program is polymorphic or absurd, classes merge. It takes
// almost linear time.
#pragma once

#include "ir/code/Code.h"

#include <map>
#include <memory>
#include <optional>

namespace subsume::code {

enum class FlowClass : uint32_t {};

class Flow {
public:
  explicit Flow(const Module &module);

  FlowClass ofVar(FunctionId function, Var var) {
    return find(FlowClass(firstOf[function] + indexOf(var)));
  }
  FlowClass ofResult(FunctionId function, size_t n) {
    return find(FlowClass(firstResultOf[function] + n));
  }
  FlowClass ofGlobal(GlobalId global) {
    return find(FlowClass(indexOf(global)));
  }
  /// Of the closures of `function` that hold `captured` arguments.
  FlowClass ofClosure(FunctionId function, size_t captured);
  /// Of the closures that the thunks of a class wait to run.
  FlowClass ofPending(FlowClass thunk);
  /// A constant is in a class of its own.
  FlowClass ofAtom(FunctionId function, Atom atom);

  /// Where operand `n` is passed or stored. Nothing if it is only consumed.
  std::optional<FlowClass>
  destination(FunctionId function, const Instruction &instruction, size_t n);
  std::optional<FlowClass> destination(FunctionId function, const Exit &exit,
                                       size_t n);

private:
  /// A way to get from a value to one of its parts.
  enum class Access : uint8_t { Field, Label, Parameter, Result, Pending };
  using Parts = std::map<uint64_t, FlowClass>;
  struct Node {
    FlowClass parent;
    std::unique_ptr<Parts> parts;
  };

  FlowClass fresh();
  FlowClass find(FlowClass node);
  void unify(FlowClass a, FlowClass b);
  FlowClass part(FlowClass whole, Access access, uint32_t key = 0,
                 uint32_t index = 0);
  FlowClass afterArguments(FlowClass closure, size_t count);
  /// Where the result comes from. Nothing if the instruction makes it.
  std::optional<FlowClass> source(FunctionId function,
                                  const Instruction &instruction, uint32_t n);
  template <typename Code>
  void connectOperands(FunctionId function, const Code &code);

  const Module &module;
  Table<FlowClass, Node> nodes;
  Table<FunctionId, uint32_t> firstOf, firstResultOf;
  std::map<std::pair<FunctionId, size_t>, FlowClass> closures;
};

} // namespace subsume::code
