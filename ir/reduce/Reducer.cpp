#include "ir/reduce/Reducer.h"

#include "ir/reduce/Literals.h"
#include "source/Diagnostic.h"
#include "support/DeepStack.h"
#include "support/Restore.h"

#include <algorithm>
#include <fmt/core.h>

namespace subsume::reduce {

using namespace core;

Reducer::Reducer(Program &program, Span span, const NormalFormOptions &options)
    : program(program), span(span), options(options),
      casts(program, options.unreached), unfoldings(options.globals) {}

void Reducer::countStep() {
  if (++steps > options.maxSteps)
    reject(ErrorClass::Limit, span,
           fmt::format("this has no normal form within {} steps",
                       options.maxSteps),
           {{"`--fuel` allows more steps"}});
}

Thunk *Reducer::delay(const Term *term, const Environment *environment) {
  if (term->kind == TermKind::Reference)
    return lookUp(term->as<Reference>().variable, environment);
  return arena.make(Thunk{term, environment});
}

std::span<Thunk *const> Reducer::delayAll(TermList terms,
                                          const Environment *environment) {
  std::vector<Thunk *> thunks;
  for (const Term *term : terms)
    thunks.push_back(delay(term, environment));
  return arena.copy(thunks);
}

Thunk *Reducer::unknown(std::string_view name) {
  return arena.make(Thunk{.name = arena.copyText(name)});
}

Thunk *Reducer::lookUp(VariableId variable, const Environment *environment) {
  if (auto global = globals.find(variable); global != globals.end())
    return global->second;
  if (auto [item, binding] = options.globals.find(variable); item) {
    Thunk *global = globals[variable] = arena.make(
        Thunk{.term = binding->value, .binding = binding, .isGlobal = true});
    if (item->kind == ItemKind::DefineRec)
      global->group = item->bindings;
    return global;
  }
  for (; environment; environment = environment->next)
    if (environment->variable == variable)
      return environment->thunk;
  internalError("a variable is unbound in a term to reduce");
}

const Environment *Reducer::bind(VariableId variable, Thunk *thunk,
                                 const Environment *environment) {
  return arena.make(Environment{variable, thunk, environment});
}

const Term *Reducer::erase(const Term *term) {
  while (const Term *plainer = casts.plainForm(*term))
    term = plainer;
  return term;
}

const Value &Reducer::force(Thunk *thunk) {
  bool isRecursive = !thunk->group.empty(),
       isInStuckBranch = !stuckTests.empty();
  bool isHeld = isRecursive && (options.recursionWaits || isInStuckBranch);
  if (isRecursive && !isHeld)
    countStep();
  const Value *&value =
      thunk->values[isInStuckBranch && !options.recursionWaits ? 1 : 0];
  if (!value)
    value = !thunk->term || isHeld
                ? arena.make(Value{.isStuck = true, .head = thunk})
                : &reduce(thunk->term, thunk->environment);
  return *value;
}

const Value &Reducer::reduce(const Term *term, const Environment *environment) {
  Next next{term, environment};
  while (!next.value) {
    checkStackDepth(); // At each step, since Ctrl-C arrives this way too.
    next = step(*erase(next.term), next.environment);
  }
  return *next.value;
}

Reducer::Next Reducer::reached(const Term &term, const Environment *environment,
                               std::span<Thunk *const> parts, bool isStuck) {
  if (isStuck && unfolding && unfolding->exitTests.contains(&term))
    unfolding = nullptr;
  return {.value = arena.make(
              Value{&term, environment, arena.copy(parts), isStuck})};
}

Reducer::Next Reducer::step(const Term &term, const Environment *environment) {
  switch (term.kind) {
  case TermKind::Reference:
    return enter(lookUp(term.as<Reference>().variable, environment));
  case TermKind::Literal:
  case TermKind::Lambda:
  case TermKind::TypeLambda:
    return reached(term, environment, {}, false);
  case TermKind::Tuple:
  case TermKind::Record:
  case TermKind::Construct:
  case TermKind::Intersect:
    return reached(term, environment, delayAll(childrenOf(term), environment),
                   false);
  case TermKind::Apply:
    return apply(term.as<Apply>(), environment);
  case TermKind::Let:
    return let(term.as<Let>(), environment);
  case TermKind::LetRec:
    return letRec(term.as<LetRec>(), environment);
  case TermKind::Case:
    return choose(term.as<Case>(), environment);
  case TermKind::Operation:
    return operate(term.as<Operation>(), environment);
  case TermKind::Coerce:
    return cast(term.as<Coerce>(), environment);
  default:
    return eliminate(term, environment);
  }
}

Reducer::Next Reducer::apply(const Apply &term,
                             const Environment *environment) {
  Thunk *const parts[] = {delay(term.function, environment),
                          delay(term.argument, environment)};
  const Value &function = force(parts[0]);
  if (function.is(TermKind::Lambda)) {
    countStep();
    const auto &lambda = function.term->as<Lambda>();
    return {lambda.body, bind(lambda.param, parts[1], function.environment)};
  }
  Value call{&term, environment,   arena.copy(std::span<Thunk *const>(parts)),
             true,  function.head, function.argumentCount + 1};
  if (options.recursionWaits && call.head && !call.head->group.empty())
    if (const Value *result = unfoldCall(call))
      return {.value = result};
  return {.value = arena.make(call)};
}

/// Null if the call stays as it is.
const Value *Reducer::unfoldCall(const Value &call) {
  const Thunk &function = *call.head;
  const Unfolding &rule = unfoldings.of(*function.binding, function.group);
  if (call.argumentCount != rule.argumentCount)
    return nullptr;
  std::vector<Thunk *> arguments(rule.argumentCount);
  for (const Value *spine = &call; spine->term; spine = &force(spine->parts[0]))
    arguments[spine->argumentCount - 1] = spine->parts[1];
  if (!isReady(function, rule, arguments))
    return nullptr;

  Restore outer(unfolding);
  unfolding = &rule;
  const Value *result = &reduce(function.term, function.environment);
  for (Thunk *argument : arguments) {
    countStep();
    const auto &lambda = result->term->as<Lambda>();
    result =
        &reduce(lambda.body, bind(lambda.param, argument, result->environment));
  }
  return unfolding ? result : nullptr;
}

bool Reducer::isReady(const Thunk &function, const Unfolding &rule,
                      std::span<Thunk *const> arguments) {
  if (std::ranges::any_of(rule.exitTests, [&](const Term *test) {
        return stuckTests.contains(test);
      }))
    return false;
  const Environment *environment = function.environment;
  std::optional<size_t> equation = 0;
  if (function.binding->equationArity > 0)
    equation = matchEquation(*function.binding, arguments, environment);
  if (!equation)
    return false;
  const Unfolding::Awaited &awaited = rule.awaited[*equation];
  return (!awaited.argument || hasValue(arguments[*awaited.argument])) &&
         std::ranges::all_of(awaited.variables, [&](VariableId variable) {
           return hasValue(lookUp(variable, environment));
         });
}

/// Binds the variables of the equation that matches, if one does.
std::optional<size_t> Reducer::matchEquation(const Binding &binding,
                                             std::span<Thunk *const> arguments,
                                             const Environment *&environment) {
  const Term *term = erase(binding.value);
  for (Thunk *argument : arguments) {
    environment = bind(term->as<Lambda>().param, argument, environment);
    term = erase(term->as<Lambda>().body);
  }
  const auto &equations = term->as<Case>();
  equationCases.insert(&equations);
  Thunk *subject = delay(equations.subject, environment);
  for (size_t i = 0; i < equations.branches.size(); ++i)
    if (match(*equations.branches[i].pattern, subject, environment) ==
        Match::Yes)
      return i;
  return std::nullopt;
}

/// A recursive function that lacks arguments is a value too.
bool Reducer::hasValue(Thunk *thunk) {
  const Value &value = force(thunk);
  const Thunk *head = value.head;
  return !value.isStuck ||
         (head && !head->group.empty() &&
          value.argumentCount <
              unfoldings.of(*head->binding, head->group).argumentCount);
}

Reducer::Next Reducer::let(const Let &term, const Environment *environment) {
  Thunk *value = delay(term.binding.value, environment);
  // A strict binding in a lazy program orders effects, so it must stay.
  if (term.isStrict && force(value).isStuck)
    return reached(term, environment, {&value, 1}, true);
  countStep();
  return {term.body, bind(term.binding.variable, value, environment)};
}

Reducer::Next Reducer::letRec(const LetRec &term,
                              const Environment *environment) {
  std::vector<Thunk *> members;
  for (const Binding &binding : term.bindings) {
    members.push_back(arena.make(Thunk{
        .term = binding.value, .binding = &binding, .group = term.bindings}));
    environment = bind(binding.variable, members.back(), environment);
  }
  for (Thunk *member : members)
    member->environment = environment;
  return {term.body, environment};
}

/// `if`, the projections and `!`.
Reducer::Next Reducer::eliminate(const Term &term,
                                 const Environment *environment) {
  Thunk *subject = delay(childrenOf(term)[0], environment);
  std::optional<Next> next = takeApart(term, environment, force(subject));
  if (!next)
    return reached(term, environment, {&subject, 1}, true);
  countStep();
  return *next;
}

std::optional<Reducer::Next> Reducer::takeApart(const Term &term,
                                                const Environment *environment,
                                                const Value &value) {
  if (term.kind == TermKind::If && value.is(TermKind::Literal))
    if (const auto *truth = std::get_if<bool>(&value.term->as<Literal>().value))
      return Next{*truth ? term.as<If>().whenTrue : term.as<If>().whenFalse,
                  environment};
  if (term.kind == TermKind::Project && value.is(TermKind::Tuple) &&
      term.as<Project>().index < value.parts.size())
    return enter(value.parts[term.as<Project>().index]);
  if (term.kind == TermKind::Field && value.is(TermKind::Record)) {
    std::span<const Symbol> labels = value.term->as<Record>().labels;
    auto label =
        std::find(labels.begin(), labels.end(), term.as<Field>().label);
    if (label != labels.end())
      return enter(value.parts[label - labels.begin()]);
  }
  if (term.kind == TermKind::TypeApply && value.is(TermKind::TypeLambda))
    return Next{value.term->as<TypeLambda>().body, value.environment};
  return std::nullopt;
}

Reducer::Next Reducer::choose(const Case &term,
                              const Environment *environment) {
  Thunk *subject = delay(term.subject, environment);
  for (const Branch &branch : term.branches) {
    const Environment *extended = environment;
    Match result = match(*branch.pattern, subject, extended);
    if (result == Match::Yes) {
      countStep();
      return {branch.body, extended};
    }
    // Equations do not overlap, so a later one may be taken before this one
    // is ruled out.
    if (result == Match::Stuck && !equationCases.contains(&term))
      break;
  }
  return reached(term, environment, {&subject, 1}, true);
}

Reducer::Match Reducer::match(const Pattern &checked, Thunk *subject,
                              const Environment *&environment) {
  checkStackDepth();
  const Pattern &pattern = asWritten(checked);
  if (pattern.kind == PatternKind::Bind)
    environment = bind(pattern.variable, subject, environment);
  if (pattern.kind == PatternKind::Bind ||
      pattern.kind == PatternKind::Wildcard)
    return Match::Yes;
  if (pattern.kind == PatternKind::Coerce) {
    Casts::Cast view = casts.whole(pattern.coercion);
    return match(*pattern.parts[0],
                 delay(view.body, bind(view.value, subject, environment)),
                 environment);
  }

  const Value &value = force(subject);
  if (!value.is(pattern.kind == PatternKind::Literal ? TermKind::Literal
                : pattern.kind == PatternKind::Tuple ? TermKind::Tuple
                                                     : TermKind::Construct))
    return Match::Stuck;
  if (pattern.kind == PatternKind::Literal)
    return areEqual(pattern.literal, value.term->as<Literal>().value)
               ? Match::Yes
               : Match::No;
  if (pattern.kind == PatternKind::Among)
    return std::count(pattern.tags.begin(), pattern.tags.end(),
                      value.term->as<Construct>().tag) > 0
               ? match(*pattern.parts[0], subject, environment)
               : Match::No;
  if (pattern.kind == PatternKind::Construct &&
      pattern.tag != value.term->as<Construct>().tag)
    return Match::No;
  if (pattern.parts.size() != value.parts.size())
    return Match::Stuck;
  Match result = Match::Yes;
  for (size_t i = 0; i < pattern.parts.size() && result != Match::No; ++i)
    result =
        std::max(result, match(*pattern.parts[i], value.parts[i], environment));
  return result;
}

Reducer::Next Reducer::operate(const Operation &term,
                               const Environment *environment) {
  std::span<Thunk *const> parts = delayAll(term.operands, environment);
  std::vector<Constant> operands;
  for (Thunk *part : parts)
    if (const Value &value = force(part); value.is(TermKind::Literal))
      operands.push_back(value.term->as<Literal>().value);

  const Term *result = nullptr;
  if (term.primitive == Primitive::NatToInt)
    result = countSuccessors(parts[0]);
  else if (operands.size() == parts.size())
    result = operateOnLiterals(program, term, operands);
  if (!result)
    return reached(term, environment, parts, true);
  countStep();
  return {result, nullptr};
}

/// Null unless `nat` is a numeral.
const Term *Reducer::countSuccessors(Thunk *nat) {
  for (int64_t count = 0;; ++count) {
    const Value &value = force(nat);
    if (value.isStuck)
      return nullptr;
    if (value.parts.empty())
      return program.literal(span, count);
    countStep();
    nat = value.parts[0];
  }
}

Reducer::Next Reducer::cast(const Coerce &term,
                            const Environment *environment) {
  Thunk *operand = delay(term.operand, environment);
  const Coercion &coercion = program.coercions[term.coercion];
  if (Casts::looksAtValue(coercion)) {
    const Value &value = force(operand);
    if (value.isStuck)
      return reached(term, environment, {&operand, 1}, true);
    if (coercion.kind == CoercionKind::Select)
      return enter(value.parts[coercion.index]);
  }
  countStep();
  Casts::Cast expansion = casts.oneStep(term.coercion);
  return {expansion.body, bind(expansion.value, operand, environment)};
}

} // namespace subsume::reduce
