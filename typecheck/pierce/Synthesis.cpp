#include "typecheck/pierce/Synthesis.h"

#include "support/Restore.h"
#include "typecheck/pierce/DeadEnds.h"
#include "typecheck/shared/Operators.h"

#include <fmt/core.h>
#include <unordered_set>

namespace subsume::pierce {
namespace {

/// How many typings the alternatives of one declaration may take, for each step
/// that a question may take. It keeps 2^40 combinations from filling the
/// memory.
constexpr uint64_t typingsPerStep = 4;
/// How many questions of one declaration may each use up a whole budget.
constexpr size_t mostGivenUp = 32;

/// Opens a type variable above every one in scope, for as long as it lives.
class NextLevel {
public:
  explicit NextLevel(uint32_t &level) : level(++level) {}
  NextLevel(const NextLevel &) = delete;
  NextLevel &operator=(const NextLevel &) = delete;
  ~NextLevel() { --level; }

private:
  uint32_t &level;
};

TypeList operandTypesOf(const Phrase &phrase) {
  if (isConnective(phrase))
    return {&boolType, 1};
  // The two divisions are not coherent, so `/` is that of the reals.
  if (phrase.op == syntax::Operator::Divide)
    return {&realType, 1};
  return subsume::operandTypesOf(primitiveOf(phrase));
}

} // namespace

bool Synthesis::Key::operator==(const Key &other) const {
  return phrase == other.phrase &&
         std::equal(context.begin(), context.end(), other.context.begin());
}

size_t Synthesis::KeyHash::operator()(const Key &key) const {
  uint64_t hash = std::hash<const Phrase *>()(key.phrase);
  for (TypeId type : key.context)
    hash = mixHash(hash, static_cast<uint32_t>(type));
  return hash;
}

const Typing *Synthesis::synthesize(Phrase &phrase) {
  checkStackDepth();
  bool isMemoized = phrase.isMemoizable && !phrase.parts.empty();
  std::vector<TypeId> context;
  if (isMemoized) {
    for (const Binder *binder : phrase.free)
      context.push_back(binder->type);
    if (auto known = memo.find({&phrase, context}); known != memo.end())
      return known->second;
  }
  Typing *typing = byRule(phrase);
  if (isMemoized) {
    typing->context = arena.copy(context);
    memo.emplace(Key{&phrase, typing->context}, typing);
  }
  bool agrees = !phrase.isTyped || phrase.commonType == typing->type;
  phrase.commonType = agrees ? typing->type : topType;
  phrase.isTyped = true;
  return typing;
}

Typing *Synthesis::byRule(Phrase &phrase) {
  switch (phrase.kind) {
  case PhraseKind::Literal:
  case PhraseKind::Variable: { // A-VAR
    Typing *typing = make(phrase, {});
    typing->type = phrase.binders.empty() ? core::typeOf(phrase.constant)
                                          : phrase.binders[0]->type;
    return typing;
  }
  case PhraseKind::Lambda:
    return lambda(phrase);
  case PhraseKind::TypeLambda:
    return typeLambda(phrase);
  case PhraseKind::For:
    return forEach(phrase);
  case PhraseKind::Apply:
    return apply(phrase);
  case PhraseKind::TypeApply:
    return typeApply(phrase);
  case PhraseKind::Let:
    return let(phrase);
  case PhraseKind::LetRec:
    return letRec(phrase);
  case PhraseKind::Ascription:
    return ascription(phrase);
  case PhraseKind::If:
    return conditional(phrase);
  case PhraseKind::Operator:
    return operation(phrase);
  case PhraseKind::Probe:
    return probe(phrase);
  }
  internalError("a phrase has no rule");
}

// A-ARROW-I
Typing *Synthesis::lambda(Phrase &phrase) {
  TypeId domain = phrase.alternative     ? phrase.alternative->type
                  : phrase.types.empty() ? unitType
                                         : fmeet.resolve(*phrase.types[0]);
  bindVariable(*phrase.binders[0], domain);
  Typing *typing = ofParts(phrase);
  typing->types = {arena.make(domain), 1};
  typing->type =
      fmeet.simplifier.simplify(types.arrow(domain, typing->parts[0]->type));
  return typing;
}

// A-ALL-I. The variable is the same each time that the phrase is typed with
// this bound, so the typings of its body can be found again.
Typing *Synthesis::typeLambda(Phrase &phrase) {
  Binder &binder = *phrase.binders[0];
  TypeId bound =
      phrase.types.empty() ? topType : fmeet.resolve(*phrase.types[0]);
  NextLevel level(fmeet.scopeLevel);
  binder.type = types.variable(
      {binder.name.symbol, fmeet.scopeLevel, BoundKind::Upper, bound});
  LocalScope scope(session.typeNames);
  fmeet.bind(binder.name, binder.type);
  Typing *typing = ofParts(phrase);
  typing->types = {arena.make(binder.type), 1};
  typing->type = fmeet.simplifier.simplify(
      quantify(types, TypeKind::Forall, binder.type, typing->parts[0]->type));
  return typing;
}

// A-FOR
Typing *Synthesis::forEach(Phrase &phrase) {
  Binder &binder = *phrase.binders[0];
  std::vector<const Typing *> bodies, kept;
  std::vector<TypeId> results;
  enclosing.push_back(&phrase);
  for (TypeId alternative : fmeet.resolveAll(phrase.types)) {
    LocalScope scope(session.typeNames);
    binder.type = alternative;
    if (!phrase.alternative)
      fmeet.bind(binder.name, alternative);
    bodies.push_back(synthesize(*phrase.parts[0]));
    results.push_back(bodies.back()->type);
  }
  enclosing.pop_back();
  Typing *typing = make(phrase, bodies);
  for (size_t index : intersect(*typing, results))
    kept.push_back(bodies[index]);
  typing->parts = arena.copy(kept);
  return typing;
}

// A-ARROW-E
Typing *Synthesis::apply(Phrase &phrase) {
  Typing *typing = ofParts(phrase);
  const Typing &function = *typing->parts[0], &argument = *typing->parts[1];
  // The argument's doubt matters only through a case that does not accept it.
  typing->doubt = function.doubt;
  Cases cases;
  for (TypeId arrow : basisOf(types, function.type, TypeKind::Arrow))
    tryCase(cases, argument.phrase->span, arrow, argument.type, argument.doubt);
  withCases(typing, cases);
  if (typing->fits.size() == 1)
    noteCoercion(argument, types.param(typing->fits[0].former));
  return typing;
}

// A-ALL-E, for each of a list of alternatives (7.5.1).
Typing *Synthesis::typeApply(Phrase &phrase) {
  Typing *typing = ofParts(phrase);
  typing->types = arena.copy(fmeet.resolveAll(phrase.types));
  std::vector<TypeId> basis =
      basisOf(types, typing->parts[0]->type, TypeKind::Forall);
  Cases cases;
  for (size_t i = 0; i < phrase.types.size(); ++i)
    for (TypeId forall : basis)
      tryCase(cases, phrase.types[i]->span, forall, typing->types[i], nullptr);
  return withCases(typing, cases);
}

Typing *Synthesis::let(Phrase &phrase) {
  const Typing *parts[] = {synthesize(*phrase.parts[0]), nullptr};
  bindVariable(*phrase.binders[0], parts[0]->type);
  Restore outer(doubtInScope);
  doubtInScope = doubtInScope ? doubtInScope : parts[0]->doubt;
  parts[1] = synthesize(*phrase.parts[1]);
  Typing *typing = make(phrase, parts);
  typing->type = parts[1]->type;
  return typing;
}

Typing *Synthesis::letRec(Phrase &phrase) {
  std::vector<TypeId> headers = fmeet.resolveAll(phrase.types);
  size_t count = headers.size();
  for (size_t i = 0; i < count; ++i)
    bindVariable(*phrase.binders[i], headers[i]);
  std::vector<const Typing *> parts;
  bool holds = true;
  const Undecided *doubt = nullptr;
  for (size_t i = 0; i < count; ++i) {
    parts.push_back(synthesize(*phrase.parts[i]));
    Verdict verdict = reaches(*parts[i], headers[i]);
    holds = holds && verdict.holds;
    doubt = doubt ? doubt : verdict.doubt;
  }
  if (!holds)
    for (Binder *binder : phrase.binders)
      bindVariable(*binder, topType);
  bool hasBody = phrase.parts.size() > count;
  if (hasBody)
    parts.push_back(synthesize(*phrase.parts.back()));
  Typing *typing = make(phrase, parts);
  typing->type = hasBody ? parts.back()->type : topType;
  typing->doubt = doubt || !hasBody ? doubt : parts.back()->doubt;
  if (holds)
    typing->types = arena.copy(headers);
  else
    typing->parts = typing->parts.last(1);
  return typing;
}

Typing *Synthesis::ascription(Phrase &phrase) {
  TypeId written = fmeet.resolve(*phrase.types[0]);
  Typing *typing = ofParts(phrase);
  typing->types = {arena.make(written), 1};
  Verdict verdict = reaches(*typing->parts[0], written);
  typing->doubt = verdict.doubt;
  if (!verdict.holds)
    return fitsNoCase(typing);
  noteCoercion(*typing->parts[0], written);
  typing->type = written;
  return typing;
}

Typing *Synthesis::conditional(Phrase &phrase) {
  Typing *typing = ofParts(phrase);
  std::span<const Typing *const> parts = typing->parts;
  if (!fmeet.holds(phrase.parts[0]->span, parts[0]->type, boolType))
    return fitsNoCase(typing);
  TypeId left = parts[1]->type, right = parts[2]->type;
  typing->doubt = parts[1]->doubt ? parts[1]->doubt : parts[2]->doubt;
  if (std::optional<TypeId> joined = fmeet.simplifier.join(left, right))
    typing->type = *joined;
  else
    typing->doubt = giveUp({phrase.span, left, right, true});
  noteCoercion(*parts[1], typing->type);
  noteCoercion(*parts[2], typing->type);
  return typing;
}

Typing *Synthesis::operation(Phrase &phrase) {
  Typing *typing = ofParts(phrase);
  for (const TypeId &candidate : operandTypesOf(phrase)) {
    auto fits = [&](const Typing *operand) {
      return fmeet.holds(operand->phrase->span, operand->type, candidate);
    };
    if (!std::all_of(typing->parts.begin(), typing->parts.end(), fits))
      continue;
    for (const Typing *operand : typing->parts)
      noteCoercion(*operand, candidate);
    // No smaller operands could choose an earlier type than the first.
    if (candidate == operandTypesOf(phrase)[0])
      typing->doubt = nullptr;
    core::OperandKind kind = operandKindOf(candidate);
    phrase.operandKind = phrase.operandKind.value_or(kind) == kind
                             ? kind
                             : core::OperandKind::Dynamic;
    typing->types = {&candidate, 1};
    typing->type = isConnective(phrase)
                       ? boolType
                       : resultTypeOf(primitiveOf(phrase), candidate);
    return typing;
  }
  return fitsNoCase(typing);
}

// 7.8
Typing *Synthesis::probe(Phrase &phrase) {
  Typing *typing = ofParts(phrase);
  typing->type = typing->parts[0]->type;
  if (const Undecided *doubt = typing->doubt ? typing->doubt : doubtInScope)
    fmeet.reject(*doubt);
  std::string choices;
  for (const Phrase *loop : enclosing) {
    const Binder &binder = *loop->binders[0];
    choices += fmt::format(
        "{} {} {} {}", choices.empty() ? "" : ",", binder.name.symbol.text(),
        loop->alternative ? ':' : '=', fmeet.text(binder.type));
  }
  // A line costs about as much memory as this many typings.
  typingsUnderAlternatives += enclosing.size();
  session.traces.push_back(
      {phrase.span, fmt::format("probe {}:{} => {}",
                                std::get<std::string_view>(phrase.constant),
                                choices, fmeet.text(typing->type, 1000))});
  return typing;
}

Typing *Synthesis::make(Phrase &phrase, std::span<const Typing *const> parts) {
  uint64_t steps = fmeet.subtyping.stepsForEvidence();
  if (!enclosing.empty() && ++typingsUnderAlternatives / typingsPerStep > steps)
    reject(ErrorClass::Limit, enclosing[0]->span,
           "these alternatives have too many combinations to check",
           {{"one `for` can choose the types of several parameters at once"},
            {fmt::format("`--fuel N` allows {} N typings, for N above {}",
                         typingsPerStep, steps)}});
  Typing *typing =
      arena.make(Typing{.phrase = &phrase, .parts = arena.copy(parts)});
  for (const Typing *part : parts) {
    typing->deadEnd = typing->deadEnd ? typing->deadEnd : part->deadEnd;
    typing->doubt = typing->doubt ? typing->doubt : part->doubt;
  }
  return typing;
}

Typing *Synthesis::ofParts(Phrase &phrase) {
  std::array<const Typing *, 3> parts{};
  for (size_t i = 0; i < phrase.parts.size(); ++i)
    parts.at(i) = synthesize(*phrase.parts[i]);
  return make(phrase, std::span(parts).first(phrase.parts.size()));
}

void Synthesis::bindVariable(Binder &binder, TypeId type) {
  binder.type = type;
  if (!session.options.index)
    return;
  constexpr size_t mostShown = 8;
  std::vector<TypeId> &seen = typesOfVariables[&binder];
  if (seen.size() < mostShown &&
      std::find(seen.begin(), seen.end(), type) == seen.end())
    seen.push_back(type);
}

std::vector<size_t> Synthesis::intersect(Typing &typing, TypeList results) {
  Simplifier &simplifier = fmeet.simplifier;
  typing.type = simplifier.simplify(types.nestedIntersection(results));
  if (results.size() == 1)
    return {0};
  std::vector<TypeId> conjuncts = simplifier.conjunctsOf(typing.type);
  std::unordered_set<TypeId> missing(conjuncts.begin(), conjuncts.end());
  std::vector<size_t> needed;
  for (size_t i = 0; i < results.size(); ++i) {
    size_t before = missing.size();
    for (TypeId one : simplifier.conjunctsOf(simplifier.simplify(results[i])))
      missing.erase(one);
    if (missing.size() < before)
      needed.push_back(i);
  }
  return needed;
}

void Synthesis::tryCase(Cases &cases, Span span, TypeId former, TypeId argument,
                        const Undecided *argumentDoubt) {
  Verdict verdict =
      isBelow(span, argument, types.operands(former)[0], argumentDoubt);
  if (verdict.holds)
    cases.fits.push_back(fitOf(types, former, argument));
  else if (verdict.doubt)
    cases.doubtful.emplace_back(fitOf(types, former, argument), verdict.doubt);
}

Typing *Synthesis::withCases(Typing *typing, const Cases &cases) {
  std::vector<TypeId> results;
  results.reserve(cases.fits.size());
  for (const Fit &fit : cases.fits)
    results.push_back(fit.result);
  std::vector<Fit> kept;
  for (size_t index : intersect(*typing, results))
    kept.push_back(cases.fits[index]);
  typing->fits = arena.copy(kept);
  // A case that would add nothing to the type need not be decided.
  for (const auto &[fit, doubt] : cases.doubtful)
    if (!typing->doubt &&
        fmeet.subtyping.decide(typing->type, fit.result) != Answer::Yes)
      typing->doubt = doubt;
  return cases.fits.empty() && cases.doubtful.empty() ? fitsNoCase(typing)
                                                      : typing;
}

Typing *Synthesis::fitsNoCase(Typing *typing) {
  if (typing->doubt || doubtInScope)
    return typing;
  for (const Typing *part : typing->parts)
    if (fmeet.subtyping.isTop(part->type))
      return typing;
  if (!typing->deadEnd)
    typing->deadEnd = typing;
  if (enclosing.empty())
    deadEnds.push_back(typing);
  return typing;
}

Synthesis::Verdict Synthesis::isBelow(Span span, TypeId sub, TypeId super,
                                      const Undecided *doubt) {
  if (undecided.find(sub, super))
    return {false, arena.make(Undecided{span, sub, super})};
  Answer answer = fmeet.subtyping.decide(sub, super);
  if (answer != Answer::Unknown)
    return answer == Answer::Yes ? Verdict{true} : Verdict{false, doubt};
  undecided.insert(sub, super, true);
  return {false, giveUp({span, sub, super})};
}

Synthesis::Verdict Synthesis::reaches(const Typing &typing, TypeId written) {
  Verdict verdict =
      isBelow(typing.phrase->span, typing.type, written, typing.doubt);
  if (verdict.holds || !enclosing.empty())
    return verdict;
  for (const Undecided *doubt : {typing.doubt, verdict.doubt, doubtInScope})
    if (doubt)
      fmeet.reject(*doubt);
  rejectWrittenType(fmeet, typing, written);
}

const Undecided *Synthesis::giveUp(const Undecided &question) {
  if (++givenUp > mostGivenUp)
    fmeet.reject(question);
  return arena.make(question);
}

void Synthesis::noteCoercion(const Typing &typing, TypeId target) {
  if (session.options.index && enclosing.empty() && typing.type != target)
    if (std::string from = fmeet.text(typing.type), to = fmeet.text(target);
        from != to)
      session.index.coercionSites.push_back({typing.phrase->span, from, to});
}

} // namespace subsume::pierce
