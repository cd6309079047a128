// Reynolds's defunctionalisation, guided by flow analysis as in MLton. A
// closure becomes a block whose tag names its code, or an immediate if it holds
// nothing. An application becomes a call of a dispatcher, which switches over
// just the closures of its flow class. Most classes have one closure or a few,
// so the later passes can inline what was an unknown call. No code pointer,
// arity check or generic partial application is left for the runtime.
//
// A thunk becomes a mutable block: its closure or a marker, then its value.
#include "ir/code/Builder.h"
#include "ir/optimize/Flow.h"
#include "ir/optimize/Inspect.h"
#include "ir/optimize/Passes.h"
#include "support/InternalError.h"

#include <set>
#include <span>

namespace subsume::code {

namespace {

/// A function, and how many of its arguments a closure holds.
using Code = std::pair<FunctionId, size_t>;

constexpr int64_t evaluated = -1, running = -2;
constexpr uint32_t stateField = 0, valueField = 1;

class Defunctionalizer {
public:
  explicit Defunctionalizer(Module &module)
      : module(module), flow(module), sources(module.functions.ids()) {}

  void run() {
    forEachSourceInstruction([&](FunctionId id, Instruction &instruction) {
      survey(id, instruction);
    });
    saturate();
    assignTags();
    forEachSourceInstruction(
        [&](FunctionId, Instruction &instruction) { rewrite(instruction); });
    for (const auto &[flowClass, family] : families)
      for (auto [count, dispatcher] : family.dispatchers)
        writeDispatcher(dispatcher, family, count);
    for (auto [pending, forcer] : forcers)
      writeForcer(forcer, pending);
    for (FunctionId peeker : peekers)
      writePeeker(peeker);
  }

private:
  /// The closures of one flow class, and the ways in which they are applied.
  struct Family {
    std::set<Code> codes;
    std::map<size_t, FunctionId> dispatchers; ///< by number of arguments
  };

  template <typename Visit> void forEachSourceInstruction(Visit visit) {
    // Adding a function moves the others, but not their instructions.
    for (FunctionId id : sources) {
      for (BlockId block : module.functions[id].blocks.ids()) {
        std::vector<Instruction> &list =
            module.functions[id].blocks[block].instructions;
        for (Instruction &instruction : std::span(list))
          visit(id, instruction);
      }
    }
  }

  size_t openParams(Code code) const {
    return module.functions[code.first].arity() - code.second;
  }

  FlowClass classOfFirst(FunctionId id, const Instruction &instruction) {
    return flow.ofAtom(id, instruction.operands[0]);
  }

  /// Finds the closures, and turns their uses into calls.
  void survey(FunctionId id, Instruction &instruction) {
    if (infoOf(instruction.op).subject == Subject::Tag)
      thunkTag = std::max(thunkTag, instruction.subject + 1);
    auto become = [&](Op op, FunctionId callee) {
      instruction.op = op;
      instruction.subject = indexOf(callee);
    };
    if (instruction.op == Op::Closure)
      addCode({instruction.function(), instruction.operands.size()});
    else if (instruction.op == Op::Apply)
      become(Op::Call, dispatcherFor(classOfFirst(id, instruction),
                                     instruction.operands.size() - 1));
    else if (instruction.op == Op::Escape)
      become(Op::EscapeCall, dispatcherFor(classOfFirst(id, instruction), 1));
    else if (instruction.op == Op::Force)
      become(Op::Call,
             forcerFor(flow.ofPending(classOfFirst(id, instruction))));
    else if (instruction.op == Op::Peek)
      become(Op::Call,
             peekers.emplace_back(declareFunction(module, "peek", 1)));
  }

  void addCode(Code code) {
    Family &family = families[flow.ofClosure(code.first, code.second)];
    if (family.codes.insert(code).second)
      for (auto [count, dispatcher] : family.dispatchers)
        unexplored.emplace_back(code, count);
  }

  FunctionId dispatcherFor(FlowClass flowClass, size_t count) {
    Family &family = families[flowClass];
    auto [entry, isNew] = family.dispatchers.try_emplace(count);
    if (isNew) {
      entry->second = declareFunction(module, "apply", 1 + count);
      for (Code code : family.codes)
        unexplored.emplace_back(code, count);
    }
    return entry->second;
  }

  FunctionId forcerFor(FlowClass pending) {
    auto [entry, isNew] = forcers.try_emplace(pending);
    if (isNew) {
      entry->second = declareFunction(module, "force", 1);
      dispatcherFor(pending, 1);
    }
    return entry->second;
  }

  /// Too few arguments make another closure, and too many another application.
  void saturate() {
    while (!unexplored.empty()) {
      auto [code, count] = unexplored.back();
      unexplored.pop_back();
      if (count < openParams(code))
        addCode({code.first, code.second + count});
      else if (count > openParams(code))
        dispatcherFor(flow.ofResult(code.first, 0), count - openParams(code));
    }
  }

  /// Tags are dense within a family, for its jump table. They differ from all
  /// other tags, which keeps the next flow analysis precise.
  void assignTags() {
    uint32_t next = thunkTag + 1;
    for (const auto &[flowClass, family] : families)
      for (Code code : family.codes)
        tags[code] = next++;
    invariant(next <= blockLimit, "too many kinds of closure");
  }

  void rewrite(Instruction &instruction) {
    Atoms &operands = instruction.operands;
    if (instruction.op == Op::Closure) {
      uint32_t tag = tags.at({instruction.function(), operands.size()});
      if (operands.empty())
        instruction = {
            Op::Copy, 0, 0, {Atom::integer(tag)}, instruction.result};
      else
        instruction = {Op::Block, tag, 0, std::move(operands),
                       instruction.result};
    } else if (instruction.op == Op::Delay) {
      instruction = {Op::MutableBlock,
                     thunkTag,
                     0,
                     {operands[0], Atom()},
                     instruction.result};
    } else if (instruction.op == Op::Ready) {
      instruction = {Op::MutableBlock,
                     thunkTag,
                     0,
                     {Atom::integer(evaluated), operands[0]},
                     instruction.result};
    }
  }

  void writeDispatcher(FunctionId id, const Family &family, size_t count) {
    Builder builder(module, id);
    std::vector<Arm> arms;
    for (Code code : family.codes) {
      arms.push_back(
          {code.second == 0 ? Arm::Kind::Immediate : Arm::Kind::Block,
           tags.at(code), builder.newBlock()});
      builder.enter(arms.back().target);
      builder.ret(applyCode(builder, code, count));
    }
    builder.enter(BlockId{});
    builder.switchOn(builder.param(0), std::move(arms));
  }

  Atom applyCode(Builder &builder, Code code, size_t count) {
    auto [target, captured] = code;
    Atoms arguments;
    for (size_t n = 0; n < captured; ++n)
      arguments.push_back(builder.field(builder.param(0), tags.at(code), n));
    size_t taken = std::min(count, openParams(code));
    for (size_t n = 1; n <= taken; ++n)
      arguments.push_back(builder.param(n));
    if (taken < openParams(code))
      return builder.block(tags.at({target, captured + taken}), arguments);
    Atom result = builder.call(target, arguments);
    if (taken == count)
      return result;
    arguments = {result};
    for (size_t n = taken + 1; n <= count; ++n)
      arguments.push_back(builder.param(n));
    return builder.call(dispatcherFor(flow.ofResult(target, 0), count - taken),
                        arguments);
  }

  void writeForcer(FunctionId id, FlowClass pending) {
    Builder builder(module, id);
    Atom thunk = builder.param(0);
    auto store = [&](uint32_t field, Atom value) {
      builder.emit({Op::Store, thunkTag, field, {thunk, value}});
    };
    Atom state = builder.emit({Op::Load, thunkTag, stateField, {thunk}});
    BlockId done = builder.newBlock(), cyclic = builder.newBlock();
    BlockId waiting = builder.newBlock();
    builder.switchOn(state, {{Arm::Kind::Immediate, evaluated, done},
                             {Arm::Kind::Immediate, running, cyclic},
                             {Arm::Kind::Default, 0, waiting}});
    builder.enter(done);
    builder.ret(builder.emit({Op::Load, thunkTag, valueField, {thunk}}));
    builder.enter(cyclic);
    builder.emit({Op::FailCyclicThunk});
    builder.enter(waiting);
    // The marker also lets go of what the closure holds, while it runs.
    store(stateField, Atom::integer(running));
    Atom value = builder.call(dispatcherFor(pending, 1), {state, Atom()});
    store(valueField, value);
    store(stateField, Atom::integer(evaluated));
    builder.ret(value);
  }

  void writePeeker(FunctionId id) {
    Builder builder(module, id);
    Atom thunk = builder.param(0);
    BlockId done = builder.newBlock(), other = builder.newBlock();
    builder.switchOn(builder.emit({Op::Load, thunkTag, stateField, {thunk}}),
                     {{Arm::Kind::Immediate, evaluated, done},
                      {Arm::Kind::Default, 0, other}});
    builder.enter(done);
    builder.ret(builder.emit({Op::Load, thunkTag, valueField, {thunk}}));
    builder.enter(other);
    builder.ret(thunk);
  }

  Module &module;
  Flow flow;
  Table<FunctionId, Function>::IdRange sources;
  std::map<FlowClass, Family> families;
  std::map<FlowClass, FunctionId> forcers;
  std::vector<FunctionId> peekers;
  std::vector<std::pair<Code, size_t>> unexplored;
  std::map<Code, uint32_t> tags;
  uint32_t thunkTag = 0;
};

} // namespace

void defunctionalize(Module &module) { Defunctionalizer(module).run(); }

} // namespace subsume::code
