#include "tests/fcc/Samples.h"

#include "ir/core/TypePrinter.h"
#include "typecheck/fcc/Find.h"
#include "typecheck/fcc/May.h"

#include <fmt/core.h>

namespace subsume::fcc {
namespace {

constexpr uint64_t fuel = 1500;

std::vector<TypeId> makeVariables(TypeStore &types, unsigned count) {
  std::vector<TypeId> variables;
  for (unsigned i = 0; i < count; ++i)
    variables.push_back(types.freshVariable(Symbol(fmt::format("V{}", i))));
  return variables;
}

Formers withLeaves(Formers formers, const std::vector<TypeId> &leaves) {
  formers.leaves = leaves;
  return formers;
}

Answer answerOf(Search &&search, TypeId sub, TypeId super) {
  try {
    return answerFor(search.go(sub, super, Mode::Chain));
  } catch (const OutOfFuel &) {
    return Answer::Unknown;
  }
}

} // namespace

Formers formersOfFcc(bool hasQuantifiers) {
  return {.contractive = true,
          .unfoldings = true,
          .forall = hasQuantifiers,
          .lowerBounds = hasQuantifiers};
}

Samples::Samples(const Formers &formers, uint64_t seed, unsigned variableCount)
    : context(types, coercions), forms(context.forms),
      variables(makeVariables(types, variableCount)),
      random(types, withLeaves(formers, variables), seed),
      hasQuantifiers(formers.forall) {}

std::optional<TypeId> Samples::withBlocks(TypeId type, bool usesPi) {
  std::vector<TypeId> parts;
  for (TypeId part : types.operands(type)) {
    std::optional<TypeId> converted = withBlocks(part, usesPi);
    if (!converted)
      return std::nullopt;
    parts.push_back(*converted);
  }
  if (!types.is(type, TypeKind::Forall))
    return parts.empty() ? type : types.rebuild(type, parts);
  if (types[parts[0]].looseMu > 0)
    return std::nullopt;
  TypeId variable = types.boundIndex(0), bound = types.shift(parts[0], 0, 1);
  std::vector<TypeId> propositions;
  if (types.boundKind(type) == BoundKind::Lower)
    propositions.push_back(forms.below(bound, variable));
  else if (bound != topType)
    propositions.push_back(forms.below(variable, bound));
  return forms.bind(usesPi ? TypeKind::Pi : TypeKind::BlockForall,
                    types.block(1, propositions, {}), parts[1], {});
}

std::vector<TypeId> Samples::relatives(size_t count, unsigned size) {
  bool usesPi = random.oneIn(5);
  std::vector<TypeId> found;
  TypeId last = topType;
  while (found.size() < count) {
    TypeId next = found.empty() ? random.type(size) : random.relative(last);
    if (std::optional<TypeId> converted = withBlocks(next, usesPi)) {
      found.push_back(*converted);
      last = next;
    }
  }
  if (hasQuantifiers && random.oneIn(3)) {
    TypeId variable = types.boundIndex(0);
    std::vector<TypeId> bounds{forms.below(intType, variable),
                               forms.below(variable, realType)};
    found[0] = generalized(TypeKind::BlockForall, found[0],
                           TypeList(bounds).first(random.below(3)));
  }
  return found;
}

void Samples::assumeSomething() {
  auto variable = [&] { return variables[random.below(variables.size())]; };
  TypeId left = type(1 + random.below(4)), right = type(1 + random.below(4));
  if (unsigned form = random.below(5); form < 2)
    left = variable();
  else if (form < 4)
    right = variable();
  TypeId proposition = forms.below(left, right);
  if (hasQuantifiers && random.oneIn(4))
    proposition = generalized(TypeKind::Each, proposition);
  context.assume({Symbol("h"), proposition});
}

Samples::Written Samples::primitive(std::string_view name, TypeId operand,
                                    TypeId source, TypeId target) const {
  return {fmt::format("{} [{}]", name, text(operand)), source, target};
}

Samples::Written Samples::coercionFrom(TypeId source, unsigned depth) {
  Written first = stepFrom(source, depth);
  if (depth == 0 || !random.oneIn(3))
    return first;
  Written second = coercionFrom(first.target, depth - 1);
  return {fmt::format("({} ; {})", first.text, second.text), source,
          second.target};
}

Samples::Written Samples::stepFrom(TypeId source, unsigned depth) {
  if (depth == 0)
    return forms.isForall(source) ? instantiation(source)
                                  : primitive("id", source, source, source);
  if (random.oneIn(15))
    return primitive("top", source, source, topType);
  if (random.oneIn(forms.isForall(source) ? 3 : 12)) {
    Symbol name = newName();
    variables.push_back(types.freshVariable(name));
    Written body = coercionFrom(source, depth - 1);
    TypeId target = types.abstract(body.target, {&variables.back(), 1});
    variables.pop_back();
    return {
        fmt::format("(gen {}. {})", name.text(), body.text), source,
        forms.bind(TypeKind::BlockForall, types.block(1, {}, {}), target, {})};
  }
  switch (types.kind(source)) {
  case TypeKind::Mu:
    return primitive("unfold", source, source, types.unfold(source));
  case TypeKind::BlockForall:
    return instantiation(source);
  case TypeKind::Int:
    return {"auto [Int <: Real]", intType, realType};
  case TypeKind::Bot: {
    TypeId target = type(3);
    return primitive("bot", target, botType, target);
  }
  case TypeKind::Arrow: {
    Written param = coercionInto(types.param(source), depth - 1);
    Written result = coercionFrom(types.result(source), depth - 1);
    return {fmt::format("({} -> {})", param.text, result.text), source,
            types.arrow(param.source, result.target)};
  }
  case TypeKind::Tuple: {
    std::string product;
    std::vector<TypeId> targets;
    for (TypeId component : types.operands(source)) {
      Written part = coercionFrom(component, depth - 1);
      product += (product.empty() ? "" : " * ") + part.text;
      targets.push_back(part.target);
    }
    return {"(" + product + ")", source, types.tuple(targets)};
  }
  default:
    return primitive("id", source, source, source);
  }
}

Samples::Written Samples::coercionInto(TypeId target, unsigned depth) {
  if (types.is(target, TypeKind::Arrow) && depth > 0 && random.oneIn(2)) {
    Written param = coercionFrom(types.param(target), depth - 1);
    Written result = coercionInto(types.result(target), depth - 1);
    return {fmt::format("({} -> {})", param.text, result.text),
            types.arrow(param.target, result.source), target};
  }
  if (types.is(target, TypeKind::Mu))
    return primitive("fold", target, types.unfold(target), target);
  TypeId source = generalized(TypeKind::BlockForall, target);
  if (random.oneIn(2))
    return primitive("id", target, target, target);
  return {fmt::format("inst [{}, Int]", text(source)), source, target};
}

TypeId Samples::generalized(TypeKind kind, TypeId body, TypeList propositions) {
  TypeId variable = types.freshVariable(Symbol("a"));
  body = types.abstract(replaced(body, intType, variable), {&variable, 1});
  return forms.bind(kind, types.block(1, propositions, {}), body, {});
}

TypeId Samples::replaced(TypeId type, TypeId leaf, TypeId replacement) {
  // A block might lose its solution.
  if (types.is(type, TypeKind::Block))
    return type;
  if (types.operands(type).empty())
    return type == leaf && !random.oneIn(4) ? replacement : type;
  std::vector<TypeId> parts;
  for (TypeId part : types.operands(type))
    parts.push_back(replaced(part, leaf, replacement));
  return types.rebuild(type, parts);
}

Samples::Written Samples::instantiation(TypeId source) {
  std::optional<std::vector<TypeId>> arguments = instanceOf(source);
  if (!arguments)
    return primitive("id", source, source, source);
  return {fmt::format("inst [{}, {}]", text(source), text(arguments->at(0))),
          source, forms.bodyAt(source, *arguments)};
}

std::optional<std::vector<TypeId>> Samples::instanceOf(TypeId binder) {
  std::vector<TypeId> candidates{type(1 + random.below(3)), realType, intType};
  if (!variables.empty() && !random.oneIn(3))
    candidates[0] = variables.back();
  try {
    Finder finder(context, fuel);
    for (TypeId candidate : candidates) {
      std::vector<TypeId> arguments(forms.arityOf(binder), candidate);
      if (finder.solveAt(binder, arguments))
        return arguments;
    }
    if (const Proof *solution = finder.solve(binder))
      return std::vector(solution->types.begin(), solution->types.end());
  } catch (const OutOfFuel &) {
    return std::nullopt;
  }
  return std::nullopt;
}

Answer Samples::find(TypeId sub, TypeId super) {
  return answerOf(Finder(context, fuel), sub, super);
}

Answer Samples::may(TypeId sub, TypeId super) {
  return answerOf(Refuter(context, fuel), sub, super);
}

std::string Samples::text(TypeId type) const {
  return "(" + showType(types, type, {.width = 1'000'000}) + ")";
}

std::string Samples::bracketed(TypeList list) const {
  std::string inner;
  for (TypeId type : list)
    inner += (inner.empty() ? "" : ", ") + text(type);
  return "[(" + inner + ")]";
}

Symbol Samples::newName() { return Symbol(fmt::format("n{}", ++nameCount)); }

} // namespace subsume::fcc
