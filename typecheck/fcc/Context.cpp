#include "typecheck/fcc/Context.h"

#include <utility>

namespace subsume::fcc {
namespace {

Head atomHead(TypeId atom) { return static_cast<Head>(atom); }

/// Counts down from the top, far from the ids of atoms.
Head formerHead(TypeKind kind) {
  return static_cast<Head>(~uint32_t{1} - static_cast<uint32_t>(kind));
}

} // namespace

Context::Context(TypeStore &types, CoercionStore &coercions)
    : types(types), coercions(coercions), forms(types) {}

EvidenceId Context::assume(const Evidence &evidence) {
  Hypothesis hypothesis{evidence.proposition, coercions.declare(evidence)};
  TypeId conclusion = evidence.proposition;
  while (types.is(conclusion, TypeKind::Each))
    conclusion = types.body(conclusion);
  if (types.is(conclusion, TypeKind::Below)) {
    hypothesis.relates = true;
    hypothesis.leftHead = headOf(forms.left(conclusion));
    hypothesis.rightHead = headOf(forms.right(conclusion));
  }
  Entry entry{hypothesis, current, summaryWith(evidence.proposition)};
  entry.summary.allAssumed &= evidence.isAssumed;
  for (std::vector<uint32_t> *index : indexesOf(hypothesis))
    index->push_back(entries.size());
  entries.push_back(entry);
  current = versionCount++;
  return hypothesis.evidence;
}

void Context::truncate(size_t count) {
  for (; entries.size() > count; entries.pop_back()) {
    for (std::vector<uint32_t> *index : indexesOf(entries.back().hypothesis))
      index->pop_back();
    current = entries.back().versionBefore;
  }
}

Context::Summary Context::summaryWith(TypeId proposition) {
  Summary next = summary();
  if (!types.is(proposition, TypeKind::Below)) {
    next.isQuantifierFree = false;
    if (types.is(proposition, TypeKind::Each))
      next.allUpperBounds = next.allLowerBounds = false;
    return next;
  }
  auto isVariable = [&](TypeId side) {
    return types.is(side, TypeKind::Variable) && side != forms.wildcard;
  };
  next.isQuantifierFree =
      next.isQuantifierFree && forms.isQuantifierFree(proposition);
  next.allUpperBounds &= isVariable(forms.left(proposition));
  next.allLowerBounds &= isVariable(forms.right(proposition));
  return next;
}

std::vector<std::vector<uint32_t> *>
Context::indexesOf(const Hypothesis &hypothesis) {
  if (types.is(hypothesis.proposition, TypeKind::Some))
    return {&solutions[forms.plain(types.blockOf(hypothesis.proposition))]};
  if (!hypothesis.relates)
    return {};
  std::vector indexes{&relationPositions, &byLeftHead[hypothesis.leftHead]};
  if (types.is(hypothesis.proposition, TypeKind::Each))
    indexes.push_back(&schemePositions);
  return indexes;
}

Head Context::headOf(TypeId type) {
  TypeId head = forms.head(type);
  switch (TypeKind kind = types.kind(head)) {
  case TypeKind::BoundIndex:   // of an `each`
  case TypeKind::Intersection: // of `may`
    return atomHead(forms.wildcard);
  case TypeKind::Arrow:
  case TypeKind::Tuple:
  case TypeKind::Record:
  case TypeKind::Variant:
  case TypeKind::Pi:
    return formerHead(kind);
  default:
    return atomHead(head);
  }
}

bool Context::fits(Head from, Head to) const {
  Head joker = atomHead(forms.wildcard);
  return from == to || from == joker || to == joker ||
         from == atomHead(botType) || to == atomHead(topType) ||
         (from == atomHead(intType) && to == atomHead(realType));
}

std::vector<uint32_t> Context::startingFrom(Head from) const {
  if (fits(from, atomHead(botType)))
    return relationPositions;
  std::vector<Head> heads{atomHead(forms.wildcard), atomHead(topType)};
  if (from != atomHead(topType))
    heads.push_back(from);
  if (from == atomHead(intType))
    heads.push_back(atomHead(realType));
  std::vector<uint32_t> positions;
  for (Head head : heads)
    if (auto found = byLeftHead.find(head); found != byLeftHead.end())
      positions.insert(positions.end(), found->second.begin(),
                       found->second.end());
  std::sort(positions.begin(), positions.end());
  return positions;
}

std::vector<uint32_t> Context::applicableTo(TypeId type) {
  // A lemma that rests on an assumed bound can link any two heads.
  return lemmas.empty() ? startingFrom(headOf(type)) : relationPositions;
}

std::optional<Hypothesis> Context::solutionOf(TypeId block) {
  auto found = solutions.find(forms.plain(block));
  if (found == solutions.end() || found->second.empty())
    return std::nullopt;
  return (*this)[found->second.front()];
}

TypeId Context::signatureOf(CoercionId coercion) {
  const Coercion &node = coercions[coercion];
  return forms.plain(forms.below(node.source, node.target));
}

CoercionId Context::declareLemma(Symbol name, CoercionId coercion) {
  CoercionId shadowed = std::exchange(lemmaNamed[name], coercion);
  if (shadowed != underived) {
    std::vector<CoercionId> &alike = lemmas[signatureOf(shadowed)];
    alike.erase(std::find(alike.begin(), alike.end(), shadowed));
    if (alike.empty())
      lemmas.erase(signatureOf(shadowed));
  }
  if (coercion != underived)
    lemmas[signatureOf(coercion)].push_back(coercion);
  current = versionCount++;
  return shadowed;
}

std::optional<CoercionId> Context::lemma(TypeId sub, TypeId super) {
  if (lemmas.empty())
    return std::nullopt;
  auto found = lemmas.find(forms.plain(forms.below(sub, super)));
  if (found == lemmas.end())
    return std::nullopt;
  return found->second.back();
}

Opening::Opening(Context &context, TypeId binder, std::span<const Symbol> names)
    : LocalHypotheses(context) {
  Forms &forms = context.forms;
  for (uint32_t i = 0; i < forms.arityOf(binder); ++i) {
    Symbol name = names.empty() ? forms.variableName(binder, i) : names[i];
    stems.push_back(name);
    uint32_t count = ++context.openNames[name];
    if (names.empty() && count > 1 && name.text() != "_")
      name = Symbol(name.str() + "'" +
                    (count > 2 ? std::to_string(count - 1) : ""));
    variables.push_back(context.types.freshVariable(name));
  }
  for (TypeId proposition : forms.propositionsOf(binder)) {
    propositions.push_back(context.types.instantiate(proposition, variables));
    evidence.push_back(context.assume({Symbol("h"), propositions.back()}));
  }
}

Opening::~Opening() {
  for (Symbol stem : stems)
    --context.openNames[stem];
}

} // namespace subsume::fcc
