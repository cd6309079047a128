// An abstract machine for typed core, in the style of CEK: it either evaluates
// a term in a scope, or gives a value to the top frame of an explicit stack. A
// call pushes no frame, so tail calls are proper, and other recursion is
// limited by memory alone.
#pragma once

#include "ir/interpret/Casts.h"
#include "ir/interpret/Primitives.h"

#include <deque>

namespace subsume::interpreter {

struct StepsExhausted {};

class Machine {
public:
  /// Every stream and memory limit of `options` is set.
  Machine(core::Program &program, const InterpretOptions &options);

  /// Comes before any of the items is run.
  void declare(std::span<const core::Item> items) {
    environments.declare(program, items);
  }
  /// These throw a Failure, StepsExhausted or Interrupted.
  void define(const core::Item &item);
  /// The result is good until the machine runs again.
  Value run(const core::Term &start);
  /// Drops the stack after a failure or, given null, an interrupt. Tells
  /// whether the globals are still good.
  bool unwind(const Failure *failure);

private:
  /// What a frame does with the value that it is given.
  enum class Awaiting : uint8_t {
    Part,     ///< goes on with `term`, of which this is part `index`
    Argument, ///< calls the function `held` with it
    Function, ///< calls it with the argument `held`
    Result,   ///< updates the thunk `held`
    Operand,  ///< applies the coercion `index` to it
    Exit,     ///< drops it. An Exit cuts `operands` to the height `index`
  };
  struct Frame {
    Awaiting awaiting;
    uint32_t index = 0;
    const core::Term *term = nullptr;
    /// For a Part, the variables.
    Value held;
    Value evidence;
  };

  void evaluate();
  void resume(const Frame &frame);
  void resumePart(const core::Term &whole, uint32_t index);
  void push(const Frame &frame);
  /// Evaluates `part`, and then resumes `whole`.
  void descend(const core::Term &whole, const core::Term *part,
               uint32_t index = 0);
  /// Gives `result`, or its value if it is a thunk, to the top frame.
  void give(Value result);
  void force(Object &thunk);
  void call(Value function, Value argument);
  void collect();

  /// The value of a term that takes no step to find.
  std::optional<Value> immediate(const core::Term &part);
  Value literal(const core::Constant &constant);
  Value enclose(Kind kind, const core::Term &body);
  Value delay(const core::Term &part);
  void evaluateGroup(const core::LetRec &group, uint32_t index);
  void evaluateOperands(const core::Term &whole, uint32_t index);
  Value combine(const core::Term &whole, std::span<const Value> parts);
  void jump(const core::Operation &operation, Value operand);
  void select(const core::Case &choice);
  bool match(const core::Pattern &pattern, Value subject);

  core::Program &program;
  const InterpretOptions &options;
  const bool isLazy, usesCoercions;
  Heap heap;
  Environments environments;
  Casts casts;
  Primitives primitives;

  /// Null if there is a `value` to give.
  const core::Term *term = nullptr;
  Value variables, evidence, value;
  std::deque<Frame> frames;
  /// The evaluated operands of the terms that wait for more.
  std::vector<Value> operands;
  size_t frameCount = 0;
  uint64_t stepsLeft;
  /// A thunk that has failed stays Running, and holds a number, from 1, here.
  std::vector<Failure> failures;
};

} // namespace subsume::interpreter
