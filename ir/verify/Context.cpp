#include "ir/verify/Context.h"

#include "source/Diagnostic.h"

#include <fmt/core.h>

namespace subsume::verify {

using core::VariableId;

void Context::bind(VariableId variable, TypeId type) {
  judge.require(judge.program[variable].generics.empty(),
                "only a `let` or a `def` may be polymorphic");
  judge.requireSame(judge.program[variable].type, type,
                    "the type of a variable");
  declare(variable);
  define(variable);
}

void Context::declare(VariableId variable) {
  const core::Variable &declared = judge.program[variable];
  judge.require(!stateOf(variable).wasBound, "a variable is bound twice");
  judge.require(judge.types.isClosed(declared.type),
                "a type has a loose index");
  TypeId scheme =
      judge.types.abstract(judge.plain(declared.type), declared.generics);
  stateOf(variable) = {true, true, delays, scheme};
  entries.push_back({variable, scheme});
}

void Context::use(VariableId variable, TypeId type) {
  const VariableState &state = stateOf(variable);
  const core::Variable &declared = judge.program[variable];
  bool isStrict = judge.program.semantics.order == EvaluationOrder::ByValue;
  if (!state.isInScope || (isStrict && state.pendingAt == delays))
    judge.refuse(
        fmt::format("{} {}", backquoted(declared.name.text()),
                    state.isInScope ? "has no value yet" : "is not in scope"));
  TypeId instance = state.scheme;
  if (size_t arity = declared.generics.size(); arity > 0)
    instance =
        judge.types.instantiate(instance, judge.match(instance, arity, type));
  judge.requireSame(type, instance, "the type of a variable's use");
}

void Context::open(TypeId binder, TypeList opened, EvidenceList evidence) {
  judge.requireOpening(binder, opened, evidence);
  requireArbitrary(opened);
  for (TypeId variable : opened)
    judge.require(!judge.types.mentions(binder, variable),
                  "a quantifier is opened at a variable that it mentions");
  for (EvidenceId variable : evidence) {
    ++timesBound[variable];
    entries.push_back(
        {variable, judge.plain(judge.coercions[variable].proposition)});
  }
}

void Context::requireArbitrary(TypeList opened) {
  for (; !opened.empty() && counted < entries.size(); ++counted)
    count(entries[counted].type, 1);
  for (TypeId variable : opened)
    if (references[variable] > 0)
      judge.refuse(fmt::format("{} is generalized, but the context mentions it",
                               judge.show(variable)));
}

void Context::count(TypeId root, int change) {
  for (std::vector<TypeId> pending{root}; !pending.empty();) {
    TypeId type = pending.back();
    pending.pop_back();
    TypeNode node = judge.types[type];
    if (node.level == 0)
      continue;
    int after = references[type] += change;
    if (after == 0 || after == change)
      pending.insert(pending.end(), node.operands.begin(), node.operands.end());
  }
}

void Context::truncate(size_t size) {
  for (; entries.size() > size; entries.pop_back()) {
    const Entry &entry = entries.back();
    if (const auto *variable = std::get_if<VariableId>(&entry.name))
      stateOf(*variable).isInScope = false;
    else
      --timesBound[std::get<EvidenceId>(entry.name)];
    if (counted == entries.size())
      count(entries[--counted].type, -1);
  }
}

void Context::requireProof(CoercionId coercion, Role role) {
  for (EvidenceId evidence : proofs.check(coercion, role))
    if (timesBound[evidence] == 0)
      judge.refuse(
          fmt::format("the evidence for {} is not in scope",
                      judge.show(judge.coercions[evidence].proposition)));
}

void Context::requireCoercion(CoercionId coercion, TypeId sub, TypeId super,
                              Role role) {
  judge.require(coercion != underived, "a coercion was not derived");
  const Coercion &node = judge.coercions[coercion];
  judge.requireSame(node.source, sub, "the source of the coercion");
  judge.requireSame(node.target, super, "the target of the coercion");
  requireProof(coercion, role);
}

void Context::requireEvidence(TypeId binder, TypeList arguments,
                              CoercionList evidence) {
  for (const Premise &premise :
       evidencePremises(judge, binder, arguments, evidence))
    requireProof(premise.coercion, premise.role);
}

} // namespace subsume::verify
