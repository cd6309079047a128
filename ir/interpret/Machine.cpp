// The machine's control: its loop, its frames, calls and thunks. The rules for
// each form of term are in Evaluate.cpp.
#include "ir/interpret/Machine.h"

#include "support/Interrupt.h"

namespace subsume::interpreter {

using namespace core;

Machine::Machine(Program &program, const InterpretOptions &options)
    : program(program), options(options),
      isLazy(program.semantics.order != EvaluationOrder::ByValue),
      usesCoercions(followsCoercions(program)), heap(*options.heapLimit),
      environments(heap), casts(program, heap, environments),
      primitives(program, heap, options),
      stepsLeft(options.stepLimit.value_or(UINT64_MAX)) {}

void Machine::define(const Item &item) {
  for (const Binding &binding : item.bindings) {
    variables = evidence = {};
    environments.defineGlobal(binding.variable,
                              isLazy ? enclose(Kind::Suspended, *binding.value)
                                     : run(*binding.value));
  }
}

Value Machine::run(const Term &start) {
  term = &start;
  variables = evidence = {};
  for (;;) {
    if (stepsLeft-- == 0)
      throw StepsExhausted();
    checkInterrupt();
    if (heap.wantsCollection())
      collect();
    if (term) {
      evaluate();
    } else if (value.isThunk()) {
      force(value.object());
    } else if (frameCount == 0) {
      return value;
    } else {
      Frame frame = frames.back();
      frames.pop_back();
      --frameCount;
      resume(frame);
    }
  }
}

bool Machine::unwind(const Failure *failure) {
  // A thunk forgets its term when it starts to run. If an operation failed, it
  // would only fail there again; but after any other end, its value is lost.
  bool recurs = failure && failure->span;
  bool isIntact = true;
  if (recurs)
    failures.push_back(*failure);
  for (const Frame &frame : frames)
    if (frame.awaiting == Awaiting::Result) {
      frame.held.object()[0] = Value::integer(std::ssize(failures));
      isIntact = recurs;
    }
  frames = {};
  frameCount = 0;
  operands.clear();
  return isIntact;
}

void Machine::collect() {
  if (term)
    value = {};
  else
    variables = evidence = {};
  heap.collect([&] {
    for (Value *root : {&variables, &evidence, &value, &primitives.input})
      heap.keep(*root);
    for (Frame &frame : frames) {
      heap.keep(frame.held);
      heap.keep(frame.evidence);
    }
    for (Value &operand : operands)
      heap.keep(operand);
    environments.keepGlobals();
  });
}

void Machine::push(const Frame &frame) {
  if (frameCount * sizeof(Frame) + operands.size() * sizeof(Value) >
      *options.stackLimit)
    throw Failure{"stack overflow (SUBSUME_STACK sets the limit)"};
  frames.push_back(frame);
  ++frameCount;
}

void Machine::descend(const Term &whole, const Term *part, uint32_t index) {
  push({Awaiting::Part, index, &whole, variables, evidence});
  term = part;
}

void Machine::give(Value result) {
  term = nullptr;
  value = result;
}

void Machine::resume(const Frame &frame) {
  switch (frame.awaiting) {
  case Awaiting::Part:
    variables = frame.held;
    evidence = frame.evidence;
    return resumePart(*frame.term, frame.index);
  case Awaiting::Argument:
    return call(frame.held, value);
  case Awaiting::Function:
    return call(value, frame.held);
  case Awaiting::Result:
    frame.held.object().become(Kind::Evaluated);
    frame.held.object()[0] = value;
    return;
  case Awaiting::Operand:
    return give(casts.convert(CoercionId{frame.index}, value, frame.evidence));
  case Awaiting::Exit:
    return give({});
  }
}

void Machine::force(Object &thunk) {
  Kind kind = thunk.kind();
  Value first = thunk[0];
  if (kind == Kind::Running)
    throw first.asInteger() == 0 ? Failure{"a value depends on itself"}
                                 : failures[first.asInteger() - 1];
  if (kind == Kind::Evaluated)
    return give(first);
  Value second = thunk.size > 1 ? thunk[1] : Value();
  evidence = thunk.size > 2 ? thunk[2] : Value();

  if (program.semantics.order == EvaluationOrder::ByNeed) {
    // A loop through thunks takes no stack: they all share the first result.
    bool shares = frameCount != 0 && frames.back().awaiting == Awaiting::Result;
    if (!shares)
      push({.awaiting = Awaiting::Result, .held = &thunk});
    std::fill(thunk.begin(), thunk.end(), Value());
    thunk.become(shares ? Kind::Evaluated : Kind::Running);
    if (shares)
      thunk[0] = frames.back().held;
  }

  if (kind == Kind::Suspended) {
    term = &first.asOutside<Term>();
    variables = second;
    return;
  }
  if (kind == Kind::Call)
    push({.awaiting = Awaiting::Function, .held = second});
  else
    push({.awaiting = Awaiting::Operand, .index = thunk.tag});
  give(first);
}

void Machine::call(Value function, Value argument) {
  Object &object = function.object();
  if (object.kind() == Kind::Constant)
    return give(casts.topLikeValue(TypeId{object.tag}));
  if (object.kind() == Kind::Wrapper) {
    if (!isLazy) {
      CoercionId result = program.coercions[CoercionId{object.tag}].parts[1];
      if (!program.coercions.isIdentity(result))
        push({.awaiting = Awaiting::Operand,
              .index = static_cast<uint32_t>(result),
              .evidence = object[1]});
    }
    return give(casts.callWrapper(object, argument));
  }

  Value::expect(object.kind() == Kind::Closure);
  const Term &code = object[0].asOutside<Term>();
  variables = object[1];
  evidence = object[2];
  if (code.kind == TermKind::TypeLambda) {
    const auto &abstraction = code.as<TypeLambda>();
    if (usesCoercions)
      evidence = casts.unbundle(abstraction.evidence, argument, evidence);
    term = abstraction.body;
    return;
  }
  const auto &lambda = code.as<Lambda>();
  variables = environments.bind(variables, lambda.param, argument);
  term = lambda.body;
  // The next lambda of a curried function has nothing new to leave behind.
  if (term->kind == TermKind::Lambda)
    give(heap.make(Kind::Closure, 0,
                   {Value::outside(term), variables, evidence}));
}

/// A label is the height of its Escape's frame.
void Machine::jump(const Operation &operation, Value operand) {
  if (operation.primitive == Primitive::Escape) {
    push({Awaiting::Exit, static_cast<uint32_t>(operands.size())});
    return call(operand, Value::integer(static_cast<int64_t>(frameCount)));
  }
  auto height = static_cast<size_t>(operand.asInteger());
  invariant(height <= frameCount &&
                frames[height - 1].awaiting == Awaiting::Exit,
            "a completion outlives its escape");
  frames.resize(height);
  frameCount = height;
  operands.resize(frames.back().index);
  give({});
}

} // namespace subsume::interpreter
