// Variables, and the terms that a lazy program delays. A thunk is made only
// where nothing cheaper has the same meaning.
#include "ir/lower/TermLowering.h"

namespace subsume::lowering {

using namespace core;

void TermLowering::bind(VariableId variable, Operand operand) {
  Slot &slot = slotOf(variable) = {Slot::Kind::Local};
  (operand.isHeld ? slot.held : slot.value) = nest.here(operand.atom);
}

void TermLowering::bindLet(const Let &let) {
  VariableId variable = let.binding.variable;
  const Term &term = strip(*let.binding.value);
  if (isAbstraction(term)) {
    bind(variable, {closureOf(term, program[variable].name)});
    slotOf(variable).arity = arityOf(term);
  } else if (let.isStrict || term.kind == TermKind::Literal ||
             (delays.sharesResults() && term.kind != TermKind::Reference &&
              demands.isForcedAtOnce(let))) {
    bind(variable, {value(term)});
  } else if (term.kind == TermKind::Reference) {
    bind(variable, lookup(term.as<Reference>().variable));
  } else {
    bind(variable, delays.held(held(term)));
  }
}

Operand TermLowering::lookup(VariableId variable) {
  const Slot &slot = slotOf(variable);
  switch (slot.kind) {
  case Slot::Kind::Local:
    return slot.value ? Operand{nest.reach(*slot.value)}
                      : delays.held(nest.reach(*slot.held));
  case Slot::Kind::Cell:
    return delays.held(builder().readCell(nest.reach(*slot.held)));
  case Slot::Kind::Sibling:
    return {nest.reach(
        nest.useSibling(slot.depth, Op::Closure, slot.function, {}))};
  case Slot::Kind::TopFunction:
    return {builder().closure(useTopLevel(variable), {})};
  case Slot::Kind::TopPhrase:
    return delays.held(delays.suspend(
        builder(), builder().closure(useTopLevel(variable), {})));
  case Slot::Kind::Global:
    return delays.held(builder().getGlobal(slot.global));
  case Slot::Kind::Unbound:
    break;
  }
  internalError("a variable is used out of its scope");
}

Atom TermLowering::valueOf(VariableId variable) {
  Operand operand = lookup(variable);
  Atom atom = delays.force(builder(), operand);
  Slot &slot = slotOf(variable);
  if (operand.isHeld && delays.sharesResults() &&
      slot.kind == Slot::Kind::Local) {
    slot.value = nest.here(atom);
    forced.push_back(variable);
  }
  return atom;
}

void TermLowering::forgetForcedSince(size_t mark) {
  for (; forced.size() > mark; forced.pop_back())
    slotOf(forced.back()).value.reset();
}

Atom TermLowering::held(const Term &whole) {
  if (!delays.isLazy())
    return value(whole);
  const Term &term = strip(whole);
  if (term.kind == TermKind::Reference)
    return delays.hold(builder(), lookup(term.as<Reference>().variable));
  if (term.kind == TermKind::Literal || arityOf(term) != 0)
    return delays.hold(builder(), {value(term)});

  // Arithmetic on integers that are known already is done at once, if it cannot
  // fail. That is what keeps an accumulator from becoming a chain of thunks.
  // The top level runs once, so it has none.
  size_t size = 0;
  if (nest.function() == output.module.entry || !canAttempt(term, size))
    return suspend(term);
  BlockId otherwise = builder().newBlock(), done = builder().newBlock(1);
  builder().jump(done, {attempt(term, otherwise)});
  builder().enter(otherwise);
  builder().jump(done, {suspend(term)});
  builder().enter(done);
  return builder().blockParam(done, 0);
}

Atom TermLowering::suspend(const Term &term) {
  FunctionId thunk = declareFunction(output.module, "thunk", 1);
  nest.openGroup();
  writeThunk(thunk, term);
  Atoms captured = nest.closeGroup();
  return delays.suspend(builder(),
                        builder().closure(thunk, std::move(captured)));
}

bool TermLowering::canAttempt(const Term &whole, size_t &size) {
  constexpr size_t largestAttempt = 12;
  const Term &term = strip(whole);
  if (++size > largestAttempt)
    return false;
  if (term.kind == TermKind::Reference || term.kind == TermKind::Literal)
    return true;
  if (term.kind != TermKind::Operation ||
      !Operations::canAttempt(term.as<Operation>()))
    return false;
  for (const Term *operand : term.as<Operation>().operands)
    if (!canAttempt(*operand, size))
      return false;
  return true;
}

Atom TermLowering::attempt(const Term &whole, BlockId otherwise) {
  const Term &term = strip(whole);
  if (term.kind == TermKind::Operation) {
    Atoms operands;
    for (const Term *operand : term.as<Operation>().operands)
      operands.push_back(attempt(*operand, otherwise));
    return operations.attempt(builder(), term.as<Operation>(), operands,
                              otherwise);
  }
  Atom atom =
      term.kind == TermKind::Literal
          ? value(term)
          : delays.peek(builder(), lookup(term.as<Reference>().variable));
  if (!atom.isInt())
    require(builder(), builder().primitive(Op::IsInt, {atom}), otherwise);
  return atom;
}

} // namespace subsume::lowering
