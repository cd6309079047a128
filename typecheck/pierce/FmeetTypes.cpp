#include "typecheck/pierce/FmeetTypes.h"

#include "ir/core/TypePrinter.h"
#include "typecheck/shared/TypeScope.h"

#include <fmt/core.h>

namespace subsume::pierce {

FmeetTypes::FmeetTypes(Session &session)
    : TypeResolver(session), subtyping(types, session.fuel(defaultFuel)),
      simplifier(subtyping),
      derivation(subtyping, session.coercions,
                 session.program.mode == CoercionMode::Naive) {}

TypeId FmeetTypes::resolveMeet(const syntax::MeetType &type) {
  return types.nestedIntersection(resolveAll(type.parts));
}

void FmeetTypes::declare(const syntax::TypeDecl &decl) {
  TypeResolver::declare(decl);
  const syntax::TypeDefinition &definition = decl.definitions[0];
  if (definition.params.empty())
    unsimplified.push_back(
        {definition.name,
         session.typeNames.find(definition.name.symbol)->type});
}

void FmeetTypes::reject(const Undecided &question) {
  std::string left = show(question.left), right = show(question.right);
  rejectUndecided(
      question.span,
      question.isJoin
          ? fmt::format("on an upper bound of {} and {}", left, right)
          : fmt::format("whether {} is a subtype of {}", left, right),
      subtyping.steps);
}

bool FmeetTypes::holds(Span span, TypeId sub, TypeId super) {
  Answer answer = subtyping.decide(sub, super);
  if (answer == Answer::Unknown)
    reject({span, sub, super});
  return answer == Answer::Yes;
}

CoercionId FmeetTypes::derive(Span span, TypeId sub, TypeId super) {
  try {
    return derivation.derive(sub, super);
  } catch (const CoercionOutOfFuel &) {
    rejectUndecided(
        span,
        fmt::format("on a coercion from {} to {}", show(sub), show(super)),
        subtyping.stepsForEvidence());
  }
}

TypeId FmeetTypes::sorted(TypeId type) {
  if (!types[type].hasIntersection)
    return type;
  if (auto known = sortedTypes.find(type); known != sortedTypes.end())
    return known->second;
  checkStackDepth();
  std::vector<TypeId> operands;
  for (TypeId operand : types.operands(type))
    operands.push_back(sorted(operand));
  if (types.is(type, TypeKind::Intersection))
    std::sort(operands.begin(), operands.end());
  return sortedTypes[type] = types.rebuild(type, operands);
}

bool FmeetTypes::isInScope(const Abbreviation &abbreviation) {
  try {
    const TypeName *meaning = session.typeNames.find(abbreviation.name.symbol);
    return meaning && meaning->definition == abbreviation.name.span;
  } catch (const FollowOnError &) {
    return false;
  }
}

Symbol FmeetTypes::nameFor(TypeId simple) {
  if (types.operands(simple).empty())
    return {};
  auto found = abbreviationsOf.find(sorted(simple));
  if (found == abbreviationsOf.end())
    return {};
  auto latest = std::find_if(found->second.rbegin(), found->second.rend(),
                             [&](const auto &one) { return isInScope(one); });
  return latest == found->second.rend() ? Symbol() : latest->name.symbol;
}

std::string FmeetTypes::text(TypeId type, size_t width) {
  for (const Abbreviation &abbreviation : std::exchange(unsimplified, {}))
    abbreviationsOf[sorted(simplifier.simplify(abbreviation.type))].push_back(
        abbreviation);
  return showType(types, simplifier.simplify(type),
                  {.width = width,
                   .abbreviate = [&](TypeId part) { return nameFor(part); },
                   .scope = typeScopeOf(session)});
}

std::string FmeetTypes::show(TypeId type) {
  session.namesakes.mention(type);
  return fmt::format("`{}`", text(type, 100));
}

std::vector<std::string> FmeetTypes::whyNot(TypeId sub, TypeId super) {
  std::vector<std::string> lines;
  TypeId conjunct = subtyping.firstUnreached(sub, super);
  if (subtyping.pathsOf(super) > 1)
    lines.push_back(
        fmt::format("the conjunct {} is not reached", show(conjunct)));
  Mismatch mismatch = subtyping.mismatch(
      sub, conjunct, [&](TypeId type) { return show(type); });
  if (lines.empty() || !mismatch.path.empty())
    for (std::string &line : mismatch.lines())
      lines.push_back(std::move(line));
  return lines;
}

} // namespace subsume::pierce
