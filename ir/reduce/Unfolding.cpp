#include "ir/reduce/Unfolding.h"

#include "ir/core/References.h"
#include "ir/reduce/CallSites.h"
#include "support/Components.h"

#include <algorithm>
#include <numeric>

namespace subsume::reduce {

using namespace core;

namespace {

using Group = std::vector<const Binding *>;
using Call = CallSites::Call;
using Evidence = CallSites::Evidence;
/// For each function of a group, the parameters that may be its decreasing one.
using Candidates = std::vector<std::vector<uint32_t>>;

/// Drops the candidates that some call rules out. False if a function has none.
bool narrow(Candidates &candidates, const CallSites &sites, Evidence evidence) {
  for (size_t dropped = 1; dropped > 0;) {
    dropped = 0;
    for (const Call &call : sites.calls) {
      std::vector<uint32_t> &params = candidates[call.caller],
                            &arguments = candidates[call.callee];
      auto fits = [&](uint32_t argument, uint32_t param) {
        return sites.isSmaller(call, argument, param, evidence);
      };
      if (call.caller == call.callee) {
        dropped +=
            std::erase_if(params, [&](uint32_t k) { return !fits(k, k); });
        continue;
      }
      dropped += std::erase_if(params, [&](uint32_t param) {
        return std::ranges::none_of(arguments,
                                    [&](uint32_t k) { return fits(k, param); });
      });
      dropped += std::erase_if(arguments, [&](uint32_t argument) {
        return std::ranges::none_of(
            params, [&](uint32_t k) { return fits(argument, k); });
      });
    }
  }
  return std::ranges::none_of(candidates, &std::vector<uint32_t>::empty);
}

/// For each function, the leftmost parameter that makes every call smaller.
/// Empty if there is no such choice.
std::vector<uint32_t> structuralParams(const CallSites &sites,
                                       Evidence evidence) {
  Candidates candidates;
  for (const CallSites::Function &function : sites.functions) {
    std::vector<uint32_t> &all = candidates.emplace_back(function.paramCount);
    std::iota(all.begin(), all.end(), 0);
  }
  if (!narrow(candidates, sites, evidence))
    return {};
  std::vector<uint32_t> chosen;
  for (size_t f = 0; f < candidates.size(); ++f) {
    while (candidates[f].size() > 1) {
      Candidates trial = candidates;
      trial[f].resize(1);
      if (narrow(trial, sites, evidence))
        candidates = std::move(trial);
      else
        candidates[f].erase(candidates[f].begin());
    }
    chosen.push_back(candidates[f][0]);
  }
  return narrow(candidates, sites, evidence) ? chosen : std::vector<uint32_t>();
}

/// The choice of a totality check, or empty. Stages choose for one typing, and
/// may be wrong for a branch that is dead there.
std::vector<uint32_t> checkedParams(const Group &group,
                                    const CallSites &sites) {
  std::vector<uint32_t> chosen;
  for (const Binding *binding : group) {
    if (!binding->decreasingParam || binding->equationArity > 0)
      return {};
    chosen.push_back(*binding->decreasingParam);
  }
  bool isRefuted = std::ranges::any_of(sites.calls, [&](const Call &call) {
    return sites.isUnchanged(call, chosen[call.callee]) ||
           sites.isConstructed(call, chosen[call.callee]);
  });
  return isRefuted ? std::vector<uint32_t>() : chosen;
}

void awaitParts(Unfolding &rule, const CallSites &sites, const Call &call,
                uint32_t argument) {
  for (VariableId variable : sites.takenApartFor(call, argument))
    rule.awaited[call.equation].variables.push_back(variable);
}

/// If another argument gets smaller, only the tests of that one count.
void addExitTests(Unfolding &rule, const CallSites &sites, const Call &call) {
  std::optional<uint32_t> smaller;
  for (uint32_t k = sites.functions[call.caller].paramCount; k-- > 0;)
    if (sites.isSmaller(call, k, k, Evidence::PatternsAndCases))
      smaller = k;
  for (const CallSites::Test *test = call.test; test; test = test->outer)
    if (!smaller || std::ranges::count(test->params, *smaller) > 0)
      rule.exitTests.insert(test->term);
}

/// For a call in a group that is not known to have a decreasing parameter.
void limitGeneralCall(Unfolding &rule, const Binding &caller,
                      const CallSites &sites, const Call &call,
                      const std::vector<uint32_t> &params) {
  bool mayRepeat =
      call.test && !sites.followsPattern(call, params[call.callee]);
  if (mayRepeat) {
    rule.argumentCount = sites.functions[call.caller].paramCount;
    addExitTests(rule, sites, call);
  }
  if (mayRepeat || caller.decreasingParam)
    rule.awaited[call.equation].argument = params[call.caller];
  if (caller.equationArity > 0)
    for (uint32_t k = 0; k < call.arguments.size(); ++k)
      awaitParts(rule, sites, call, k);
}

std::vector<Unfolding> unfoldingsOf(const Group &group) {
  CallSites sites(group);
  std::vector<uint32_t> params = checkedParams(group, sites);
  for (Evidence evidence : {Evidence::Patterns, Evidence::PatternsAndCases})
    if (params.empty())
      params = structuralParams(sites, evidence);
  bool decreases = !params.empty();

  std::vector<Unfolding> rules;
  for (size_t f = 0; f < group.size(); ++f) {
    const CallSites::Function &function = sites.functions[f];
    if (!decreases)
      params.push_back(
          group[f]->decreasingParam.value_or(function.firstTested.value_or(0)));
    uint32_t arity = group[f]->equationArity;
    if (arity > 0)
      rules.push_back({arity, std::vector<Unfolding::Awaited>(
                                  function.patternSizes.size())});
    else
      rules.push_back({params[f] + 1, {{params[f]}}});
  }
  for (const Call &call : sites.calls) {
    const Binding &caller = *group[call.caller];
    if (!decreases)
      limitGeneralCall(rules[call.caller], caller, sites, call, params);
    else if (caller.equationArity > 0)
      awaitParts(rules[call.caller], sites, call, params[call.callee]);
  }
  return rules;
}

} // namespace

const Unfolding &Unfoldings::of(const Binding &binding,
                                std::span<const Binding> group) {
  if (auto found = known.find(&binding); found != known.end())
    return found->second;
  if (binding.equationArity > 0) {
    addFunctionsFrom(binding);
  } else {
    Group members;
    for (const Binding &member : group)
      members.push_back(&member);
    std::vector<Unfolding> rules = unfoldingsOf(members);
    for (size_t f = 0; f < members.size(); ++f)
      known.emplace(members[f], std::move(rules[f]));
  }
  return known.at(&binding);
}

/// The group of a `fun` is all that lies on a cycle of calls with it, which
/// `extend` may close through any later definition.
void Unfoldings::addFunctionsFrom(const Binding &function) {
  Group reached{&function};
  std::unordered_map<VariableId, uint32_t> numbers{{function.variable, 0}};
  NodeLists callees;
  while (callees.size() < reached.size()) {
    const Term &value = *reached[callees.size()]->value;
    callees.emplace_back();
    for (const Reference *use : referencesIn(value))
      if (const Binding *global = globals.find(use->variable).binding;
          global && global->value && !visited.contains(use->variable)) {
        auto [entry, isNew] =
            numbers.try_emplace(use->variable, reached.size());
        if (isNew)
          reached.push_back(global);
        callees.back().push_back(entry->second);
      }
  }
  for (const std::vector<uint32_t> &component : stronglyConnected(callees)) {
    Group members;
    for (uint32_t number : component) {
      members.push_back(reached[number]);
      visited.insert(reached[number]->variable);
    }
    // The choice of parameters must not depend on who was called first.
    std::ranges::sort(members, {}, &Binding::variable);
    std::vector<Unfolding> rules = unfoldingsOf(members);
    for (size_t f = 0; f < members.size(); ++f)
      if (members[f]->equationArity > 0)
        known.emplace(members[f], std::move(rules[f]));
  }
}

} // namespace subsume::reduce
