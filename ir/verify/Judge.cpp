#include "ir/verify/Judge.h"

#include "ir/core/TypePrinter.h"
#include "support/DeepStack.h"
#include "support/PairTable.h"

#include <algorithm>
#include <array>
#include <fmt/core.h>

namespace subsume::verify {

void Judge::refuse(std::string reason) const {
  throw Refusal{place, std::move(reason)};
}

std::string Judge::show(TypeId type) const {
  return fmt::format("`{}`", showType(types, type));
}

TypeId Judge::plain(TypeId type) {
  TypeList operands = types.operands(type);
  if (operands.empty())
    return type;
  if (auto known = plainTypes.find(type); known != plainTypes.end())
    return known->second;
  checkStackDepth();
  std::vector<TypeId> parts;
  for (TypeId operand : operands)
    parts.push_back(plain(operand));
  if (types.is(type, TypeKind::Block))
    parts[1] = types.make(TypeKind::List);
  return plainTypes[type] =
             types.is(type, TypeKind::Staged)
                 ? parts[0]
                 : types.make(types.kind(type), parts, types.payload(type));
}

void Judge::requireSame(TypeId found, TypeId wanted, const char *what) {
  if (found != wanted && plain(found) != plain(wanted))
    refuse(fmt::format("{} is {}, not {}", what, show(found), show(wanted)));
}

TypeId Judge::requireKind(TypeId type, TypeKind kind, const char *what) {
  type = plain(type);
  if (!types.is(type, kind))
    refuse(fmt::format("{} is {}, of the wrong shape", what, show(type)));
  return type;
}

TypeId Judge::below(TypeId sub, TypeId super) {
  return types.make(TypeKind::Below, std::array{sub, super});
}

TypeId Judge::conclusionOf(const Coercion &node) {
  if (!types.is(node.source, TypeKind::Each) &&
      !types.is(node.source, TypeKind::Some))
    return below(node.source, node.target);
  requireSame(node.target, node.source, "the target of evidence");
  return node.source;
}

TypeId Judge::unfold(TypeId recursive) {
  require(types.isRecursive(recursive), "only a recursive type unfolds");
  if (types.is(recursive, TypeKind::Named))
    fix(types.recursiveNameOf(recursive).body);
  return types.unfold(recursive);
}

std::optional<std::vector<TypeId>> Judge::payloadsOf(TypeId type, Symbol tag) {
  type = plain(type);
  if (types.is(type, TypeKind::Variant)) {
    std::optional<TypeId> member = types.findMember(type, tag);
    if (!member)
      return std::nullopt;
    TypeList payloads = types.operands(*member);
    return std::vector(payloads.begin(), payloads.end());
  }
  requireKind(type, TypeKind::Data, "the type of a tagged value");
  const auto &constructors = types.datatypeOf(type).constructors;
  auto [known, isNew] = positions.try_emplace(types.payload(type));
  for (size_t i = 0; isNew && i < constructors.size(); ++i) {
    known->second[constructors[i].name] = i;
    fixed.insert(constructors[i].fields.begin(), constructors[i].fields.end());
  }
  auto position = known->second.find(tag);
  if (position == known->second.end())
    return std::nullopt;
  return types.fieldsOf(type, constructors[position->second]);
}

std::vector<Symbol> Judge::tagsOf(TypeId type) const {
  std::vector<Symbol> tags;
  if (types.is(type, TypeKind::Variant))
    for (TypeId member : types.operands(type))
      tags.push_back(types.label(member));
  else
    for (const auto &constructor : types.datatypeOf(type).constructors)
      tags.push_back(constructor.name);
  return tags;
}

std::vector<Obligation> Judge::obligationsOf(TypeId binder,
                                             TypeList arguments) {
  bool isBounded =
      types.is(binder, TypeKind::Forall) || types.is(binder, TypeKind::Exists);
  require(arguments.size() ==
              (isBounded ? 1 : types.arity(types.blockOf(binder))),
          "a quantifier has the wrong number of types");
  for (TypeId argument : arguments)
    require(types.isClosed(argument), "a type argument has a loose index");

  std::vector<Obligation> obligations;
  if (!isBounded) {
    for (TypeId proposition : types.propositions(types.blockOf(binder)))
      obligations.push_back({types.instantiate(proposition, arguments)});
    return obligations;
  }
  obligations.push_back({types.boundKind(binder) == BoundKind::Upper
                             ? below(arguments[0], types.bound(binder))
                             : below(types.bound(binder), arguments[0])});
  if (logic.hasLayers)
    obligations.push_back({obligations[0].proposition, true});
  return obligations;
}

TypeId Judge::bodyAt(TypeId binder, TypeList arguments) {
  return types.instantiate(types.body(binder), arguments);
}

void Judge::requireOpening(TypeId binder, TypeList variables,
                           EvidenceList evidence) {
  open(variables);
  std::vector<Obligation> wanted = obligationsOf(binder, variables);
  require(evidence.size() == wanted.size(),
          "a quantifier binds the wrong number of evidence variables");
  for (size_t i = 0; i < wanted.size(); ++i) {
    const Evidence &given = coercions[evidence[i]];
    requireSame(given.proposition, wanted[i].proposition, "a hypothesis");
    require(given.isLayer == wanted[i].isLayer,
            "the halves of a bound's evidence are mixed up");
    require(!given.isAssumed, "a quantifier binds an assumption");
  }
}

void Judge::open(TypeList variables) {
  std::unordered_set<TypeId> distinct;
  for (TypeId variable : variables)
    require(types.is(variable, TypeKind::Variable) &&
                distinct.insert(variable).second,
            "a quantifier is not opened at distinct variables");
  opened.merge(distinct);
}

std::vector<TypeId> Judge::match(TypeId general, uint32_t arity,
                                 TypeId instance) {
  struct Pair {
    TypeId general, instance;
    uint32_t depth;
  };
  std::vector<TypeId> arguments(arity, topType);
  std::vector<Pair> pending{{plain(general), plain(instance), 0}};
  PairTable<bool> seen;
  while (!pending.empty()) {
    auto [pattern, type, depth] = pending.back();
    pending.pop_back();
    if (types[pattern].looseBound <= depth ||
        !seen.insert(pattern, depth, true).second)
      continue;
    TypeList ours = types.operands(pattern), theirs = types.operands(type);
    if (types.is(pattern, TypeKind::BoundIndex))
      arguments.at(arity - 1 - (types.payload(pattern) - depth)) = type;
    for (size_t i = 0; i < std::min(ours.size(), theirs.size()); ++i)
      pending.push_back(
          {ours[i], theirs[i], depth + types.variablesBoundAt(pattern, i)});
  }
  return arguments;
}

void Judge::requireFixedUnopened() {
  std::vector<TypeId> pending(fixed.begin(), fixed.end());
  while (!pending.empty()) {
    TypeId type = pending.back();
    pending.pop_back();
    if (opened.contains(type))
      refuse(fmt::format("{} is generalized, but a declaration mentions it",
                         show(type)));
    for (TypeId operand : types.operands(type))
      if (types[operand].level > 0 && fixed.insert(operand).second)
        pending.push_back(operand);
  }
}

} // namespace subsume::verify
