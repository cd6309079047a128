#include "ir/reduce/CallSites.h"

#include "ir/core/References.h"
#include "support/DeepStack.h"

#include <algorithm>

namespace subsume::reduce {

using namespace core;

namespace {

const Term &uncoerced(const Term &term) {
  const Term *plain = &term;
  while (plain->kind == TermKind::Coerce)
    plain = plain->as<Coerce>().operand;
  return *plain;
}

/// `f a b` as `f` and its arguments.
const Term &headOf(const Term &term, std::vector<const Term *> &arguments) {
  const Term *head = &uncoerced(term);
  for (; head->kind == TermKind::Apply;
       head = &uncoerced(*head->as<Apply>().function))
    arguments.push_back(head->as<Apply>().argument);
  std::reverse(arguments.begin(), arguments.end());
  return *head;
}

bool isFormer(const Pattern &pattern) {
  return pattern.kind == PatternKind::Construct ||
         pattern.kind == PatternKind::Tuple ||
         pattern.kind == PatternKind::Literal;
}

} // namespace

CallSites::CallSites(std::span<const Binding *const> group) {
  for (const Binding *binding : group)
    members.emplace(binding->variable, members.size());
  for (const Binding *binding : group)
    read(*binding);
}

void CallSites::read(const Binding &binding) {
  Function &function = functions.emplace_back();
  const Term *body = &uncoerced(*binding.value);
  for (; body->kind == TermKind::Lambda;
       body = &uncoerced(*body->as<Lambda>().body)) {
    VariableId param = body->as<Lambda>().param;
    origins.emplace(param, Origin{function.paramCount++, param, true});
  }
  if (binding.equationArity == 0) {
    function.patternSizes.emplace_back(function.paramCount, 0);
    return walk(*body, nullptr);
  }
  for (const Branch &equation : body->as<Case>().branches) {
    std::span<const Pattern *const> row = binding.equationArity == 1
                                              ? std::span(&equation.pattern, 1)
                                              : equation.pattern->parts;
    std::vector<uint32_t> &sizes = function.patternSizes.emplace_back();
    for (uint32_t param = 0; param < row.size(); ++param)
      sizes.push_back(bindRoots(*row[param], param, true));
    walk(*equation.body, nullptr);
  }
}

/// Gives the number of its constructors.
uint32_t CallSites::bindRoots(const Pattern &pattern, uint32_t param,
                              bool isWhole) {
  checkStackDepth();
  if (pattern.kind == PatternKind::Bind) {
    origins.emplace(pattern.variable, Origin{param, pattern.variable, isWhole});
    if (!isWhole)
      patternVariables.insert(pattern.variable);
  }
  uint32_t size = isFormer(pattern) ? 1 : 0;
  for (const Pattern *part : pattern.parts)
    size += bindRoots(*part, param, isWhole && !isFormer(pattern));
  return size;
}

void CallSites::bindParts(const Pattern &pattern, const Term &subject,
                          Test &test) {
  checkStackDepth();
  const Term &value = uncoerced(subject);
  if (value.kind == TermKind::Tuple && pattern.kind == PatternKind::Tuple) {
    for (size_t i = 0; i < pattern.parts.size(); ++i)
      bindParts(*pattern.parts[i], *value.as<Tuple>().components[i], test);
    return;
  }
  const Origin *origin = originOf(value);
  if (origin)
    test.params.push_back(origin->param);
  bindParts(pattern, origin ? std::optional(*origin) : std::nullopt);
}

void CallSites::bindParts(const Pattern &pattern,
                          std::optional<Origin> origin) {
  checkStackDepth();
  if (pattern.kind == PatternKind::Bind) {
    if (origin)
      origins.emplace(pattern.variable, *origin);
    patternVariables.insert(pattern.variable);
  }
  if (origin && isFormer(pattern))
    origin->isInsideRoot = true;
  for (const Pattern *part : pattern.parts)
    bindParts(*part, origin);
}

void CallSites::walk(const Term &term, const Test *test) {
  checkStackDepth();
  if (term.kind == TermKind::Reference || term.kind == TermKind::Apply)
    return walkCall(term, test);
  std::vector<const Term *> parts = childrenOf(term);
  const Test *inner = test;
  if (term.kind == TermKind::Let)
    untestedLets[term.as<Let>().binding.variable] = parts[0];
  if (term.kind == TermKind::If || term.kind == TermKind::Case) {
    noteTested(*parts[0]);
    inner = &tests.emplace_back(Test{&term, test});
  }
  if (term.kind == TermKind::Case)
    for (const Branch &branch : term.as<Case>().branches)
      bindParts(*branch.pattern, *parts[0], tests.back());
  for (size_t i = 0; i < parts.size(); ++i)
    walk(*parts[i], i == 0 ? test : inner);
}

void CallSites::walkCall(const Term &term, const Test *test) {
  std::vector<const Term *> arguments;
  const Term &head = headOf(term, arguments);
  if (head.kind != TermKind::Reference)
    walk(head, test);
  else if (auto callee = members.find(head.as<Reference>().variable);
           callee != members.end())
    calls.push_back(
        {static_cast<uint32_t>(functions.size() - 1),
         static_cast<uint32_t>(functions.back().patternSizes.size() - 1),
         callee->second, arguments, test});
  for (const Term *argument : arguments)
    walk(*argument, test);
}

void CallSites::noteTested(const Term &subject) {
  checkStackDepth();
  std::optional<uint32_t> &tested = functions.back().firstTested;
  if (tested)
    return;
  for (const Reference *reference : referencesIn(subject)) {
    VariableId use = reference->variable;
    if (auto origin = origins.find(use); origin != origins.end())
      tested = origin->second.param;
    else if (auto let = untestedLets.extract(use))
      noteTested(*let.mapped());
    if (tested)
      return;
  }
}

/// The result of a function counts as that function (Frade Fig. 5.2).
const CallSites::Origin *CallSites::originOf(const Term &term) const {
  std::vector<const Term *> arguments;
  const Term &head = headOf(term, arguments);
  if (head.kind != TermKind::Reference)
    return nullptr;
  auto found = origins.find(head.as<Reference>().variable);
  return found == origins.end() ? nullptr : &found->second;
}

CallSites::Skeleton CallSites::skeletonOf(const Call &call,
                                          uint32_t argument) const {
  if (argument >= call.arguments.size())
    return {0, {nullptr}};
  Skeleton skeleton;
  std::vector<const Term *> pending{call.arguments[argument]};
  while (!pending.empty()) {
    const Term &next = uncoerced(*pending.back());
    pending.pop_back();
    if (next.kind == TermKind::Construct || next.kind == TermKind::Tuple ||
        next.kind == TermKind::Literal) {
      ++skeleton.size;
      for (const Term *field : childrenOf(next))
        pending.push_back(field);
    } else {
      skeleton.leaves.push_back(originOf(next));
    }
  }
  return skeleton;
}

bool CallSites::isSmaller(const Call &call, uint32_t argument, uint32_t param,
                          Evidence evidence) const {
  Skeleton skeleton = skeletonOf(call, argument);
  uint32_t removed = functions[call.caller].patternSizes[call.equation][param];
  std::unordered_set<VariableId> roots;
  for (const Origin *leaf : skeleton.leaves) {
    if (!leaf || leaf->param != param || !roots.insert(leaf->root).second)
      return false;
    removed += leaf->isInsideRoot && evidence == Evidence::PatternsAndCases;
  }
  return skeleton.size < removed;
}

bool CallSites::isUnchanged(const Call &call, uint32_t argument) const {
  if (argument >= call.arguments.size() ||
      uncoerced(*call.arguments[argument]).kind != TermKind::Reference)
    return false;
  const Origin *origin = originOf(*call.arguments[argument]);
  return origin && origin->isRootWhole && !origin->isInsideRoot;
}

bool CallSites::followsPattern(const Call &call, uint32_t argument) const {
  if (argument >= call.arguments.size() || isUnchanged(call, argument))
    return false;
  const Term &term = uncoerced(*call.arguments[argument]);
  return (term.kind == TermKind::Reference || term.kind == TermKind::Apply) &&
         std::ranges::any_of(referencesIn(term), [&](const Reference *use) {
           return patternVariables.contains(use->variable);
         });
}

std::vector<VariableId> CallSites::takenApartFor(const Call &call,
                                                 uint32_t argument) const {
  Skeleton skeleton = skeletonOf(call, argument);
  std::vector<VariableId> roots;
  for (const Origin *leaf : skeleton.leaves)
    if (leaf && leaf->isInsideRoot && (leaf->isRootWhole || skeleton.size > 0))
      roots.push_back(leaf->root);
  return roots;
}

} // namespace subsume::reduce
