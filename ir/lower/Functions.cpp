// Functions and calls. A type abstraction that takes evidence, or that delays
// its body, is one more lambda of a curried function.
#include "ir/lower/TermLowering.h"

#include <algorithm>

namespace subsume::lowering {

using namespace core;

namespace {

const Term &bodyOf(const Term &abstraction) {
  return abstraction.kind == TermKind::Lambda
             ? *abstraction.as<Lambda>().body
             : *abstraction.as<TypeLambda>().body;
}

/// A type abstraction without evidence takes `()`.
uint32_t paramCount(const Program &program, const Term &abstraction) {
  if (abstraction.kind == TermKind::Lambda || !program.derivesCoercions())
    return 1;
  return std::max<size_t>(abstraction.as<TypeLambda>().evidence.size(), 1);
}

bool hasTrial(const Program &program, const Term &term) {
  return term.kind == TermKind::TypeLambda && program.derivesCoercions() &&
         term.as<TypeLambda>().trial;
}

} // namespace

bool TermLowering::isAbstraction(const Term &term) {
  if (term.kind != TermKind::TypeLambda)
    return term.kind == TermKind::Lambda;
  return program.derivesCoercions() ? takesEvidence(types, term.type)
                                    : term.as<TypeLambda>().delays;
}

bool TermLowering::passesEvidence(const TypeApply &application) {
  return program.derivesCoercions()
             ? takesEvidence(types, application.operand->type)
             : application.isDelayed;
}

/// The parameters of the lambdas that `term` starts with. One that has a trial
/// run does work, and so ends them.
uint32_t TermLowering::arityOf(const Term &term) {
  uint32_t arity = 0;
  for (const Term *inner = &strip(term);
       isAbstraction(*inner) && !hasTrial(program, *inner);
       inner = &strip(bodyOf(*inner)))
    arity += paramCount(program, *inner);
  return arity;
}

Atom TermLowering::closureOf(const Term &function, Symbol name) {
  bool runsTrial = hasTrial(program, function);
  FunctionId id = declareFunction(
      output.module, name.empty() ? "lambda" : name.str(),
      runsTrial ? paramCount(program, function) : arityOf(function));
  nest.openGroup();
  writeFunction(id, function);
  Atoms captured = nest.closeGroup();
  Atom closure = builder().closure(id, std::move(captured));
  if (runsTrial) {
    Atoms witnesses = evidence(*function.as<TypeLambda>().trial, function.span);
    witnesses.resize(paramCount(program, function));
    builder().apply(closure, witnesses);
  }
  return closure;
}

void TermLowering::writeFunction(FunctionId function, const Term &term) {
  nest.open(function);
  size_t mark = hiddenEvidence.size();
  Atoms params = paramsFrom(builder(), 0);
  const Term *inner = &term;
  for (std::span<const Atom> rest = params; !rest.empty();) {
    inner = &strip(*inner);
    if (inner->kind == TermKind::Lambda)
      bind(inner->as<Lambda>().param, delays.held(rest[0]));
    else if (program.derivesCoercions())
      bindEvidence(inner->as<TypeLambda>().evidence, rest);
    rest = rest.subspan(paramCount(program, *inner));
    inner = &bodyOf(*inner);
  }
  finishBranch(*inner, std::nullopt);
  unbindEvidenceSince(mark);
  nest.close();
}

void TermLowering::writeThunk(FunctionId function, const Term &term) {
  nest.open(function);
  finishBranch(term, std::nullopt);
  nest.close();
}

/// The functions of a recursive group call each other directly. Its other
/// members are reached through cells, which are filled before anything reads
/// them.
void TermLowering::bindGroup(std::span<const Binding> bindings) {
  std::vector<Binding> functions, others;
  for (const Binding &binding : bindings) {
    Slot &slot = slotOf(binding.variable);
    if (uint32_t arity = arityOf(*binding.value)) {
      functions.push_back(binding);
      slot = {.kind = Slot::Kind::Sibling,
              .arity = arity,
              .function = declareFunction(
                  output.module, program[binding.variable].name.str(), arity),
              .depth = nest.depth() + 1};
    } else {
      others.push_back(binding);
      slot = {.kind = Slot::Kind::Cell,
              .held = nest.here(builder().newCell({}))};
    }
  }

  nest.openGroup();
  for (const Binding &binding : functions)
    writeFunction(slotOf(binding.variable).function, *binding.value);
  Atoms captured = nest.closeGroup();
  for (const Binding &binding : functions) {
    Slot &slot = slotOf(binding.variable);
    slot.kind = Slot::Kind::Local;
    slot.value = nest.here(builder().closure(slot.function, captured));
  }

  for (const Binding &binding : others) {
    Atom atom =
        delays.isLazy() ? suspend(*binding.value) : value(*binding.value);
    builder().writeCell(slotOf(binding.variable).held->atom, atom);
    bind(binding.variable, delays.held(atom));
  }
}

Atom TermLowering::call(const Term &term) {
  std::vector<Argument> reversed;
  const Term *head = &term;
  for (;; head = &strip(*head)) {
    if (head->kind == TermKind::Apply) {
      reversed.push_back({head->as<Apply>().argument});
      head = head->as<Apply>().function;
    } else if (head->kind == TermKind::TypeApply) {
      CoercionList given = head->as<TypeApply>().evidence;
      if (!program.derivesCoercions() || given.empty())
        reversed.emplace_back();
      else
        for (size_t n = given.size(); n-- > 0;)
          reversed.push_back({nullptr, given[n], head->span});
      head = head->as<TypeApply>().operand;
    } else {
      break;
    }
  }
  std::reverse(reversed.begin(), reversed.end());

  std::span<const Argument> arguments = reversed;
  std::optional<Atom> builtin = callBuiltin(*head, arguments);
  Atom result = builtin ? *builtin : callKnown(*head, arguments);
  while (!arguments.empty())
    result =
        roundTrips.apply(builder(), result, takeArguments(arguments, 1, true));
  return result;
}

/// `\x y. x op y` with all its arguments is the operation on them.
std::optional<Atom>
TermLowering::callBuiltin(const Term &head,
                          std::span<const Argument> &arguments) {
  std::vector<VariableId> params;
  const Term *body = &head;
  for (; body->kind == TermKind::Lambda && params.size() < arguments.size();
       body = body->as<Lambda>().body)
    params.push_back(body->as<Lambda>().param);
  if (params.empty() || body->kind != TermKind::Operation)
    return std::nullopt;
  TermList operands = body->as<Operation>().operands;
  if (!std::equal(params.begin(), params.end(), operands.begin(),
                  operands.end(), [](VariableId param, const Term *operand) {
                    return operand->kind == TermKind::Reference &&
                           operand->as<Reference>().variable == param;
                  }))
    return std::nullopt;
  Atoms atoms;
  for (Argument argument : arguments.first(params.size()))
    atoms.push_back(value(*argument.term));
  arguments = arguments.subspan(params.size());
  return operations.perform(builder(), body->as<Operation>(), std::move(atoms));
}

/// Gives `head` as many arguments as it is known to take.
Atom TermLowering::callKnown(const Term &head,
                             std::span<const Argument> &arguments) {
  uint32_t arity = arityOf(head);
  if (head.kind == TermKind::Reference) {
    VariableId variable = head.as<Reference>().variable;
    const Slot &slot = slotOf(variable);
    arity = slot.arity;
    Op op = arguments.size() < arity ? Op::Closure : Op::Call;
    if (slot.kind == Slot::Kind::TopFunction) {
      Atoms atoms = takeArguments(arguments, arity, false);
      return builder().emit(
          {op, indexOf(useTopLevel(variable)), 0, std::move(atoms)});
    }
    if (slot.kind == Slot::Kind::Sibling && slot.depth == nest.depth()) {
      Atoms atoms = takeArguments(arguments, arity, false);
      return nest.useSibling(slot.depth, op, slot.function, std::move(atoms))
          .atom;
    }
  }
  Atom function = value(head);
  if (arity == 0)
    return function;
  return builder().apply(function,
                         takeArguments(arguments, arity, roundTrips.empty()));
}

/// Evaluates the first `count` arguments, and perhaps those after them that
/// nobody can tell were evaluated before the call.
Atoms TermLowering::takeArguments(std::span<const Argument> &arguments,
                                  size_t count, bool takesMore) {
  Atoms atoms;
  for (; !arguments.empty(); arguments = arguments.subspan(1)) {
    auto [term, proof, span] = arguments[0];
    if (atoms.size() >= count &&
        (!takesMore || (term && !delays.isLazy() && !isPure(*term, 3))))
      break;
    atoms.push_back(term    ? held(*term)
                    : proof ? evidence(*proof, span)
                            : Atom());
  }
  return atoms;
}

/// Whether it surely has a value, as far as a look `depth` deep shows.
bool TermLowering::isPure(const Term &whole, int depth) {
  const Term &term = strip(whole);
  switch (term.kind) {
  case TermKind::Literal:
  case TermKind::Reference:
  case TermKind::Lambda:
    return true;
  case TermKind::Tuple:
  case TermKind::Project:
  case TermKind::Record:
  case TermKind::Field:
  case TermKind::Construct: {
    if (depth == 0 || layout.isMachineInteger(term.type))
      return false;
    std::vector<const Term *> parts = childrenOf(term);
    return std::all_of(parts.begin(), parts.end(), [&](const Term *part) {
      return isPure(*part, depth - 1);
    });
  }
  default:
    return false;
  }
}

} // namespace subsume::lowering
