#include "typecheck/pierce/QueueCoercions.h"

namespace subsume::pierce {

CoercionId QueueCoercions::derive(TypeId sub, TypeId super) {
  if (sub == super)
    return coercions.identity(sub);
  if (const CoercionId *known = derived.find(sub, super))
    return *known;
  checkStackDepth();
  CoercionId coercion = deriveAnew(sub, super);
  derived.insert(sub, super, coercion);
  return coercion;
}

CoercionId QueueCoercions::deriveAnew(TypeId sub, TypeId super) {
  if (super == topType)
    return coercions.add(CoercionKind::ToTop, sub, super);
  bool isWide = subtyping.isWide(sub, super);
  if (!isNaive || isWide || subtyping.isTop(super)) {
    if (std::optional<CoercionId> selection = select(sub, super))
      return *selection;
    if (types.is(super, TypeKind::Intersection)) {
      std::vector<CoercionId> parts;
      for (TypeId operand : types.operands(super))
        parts.push_back(derive(sub, operand));
      return coercions.add(CoercionKind::Intersect, sub, super, parts);
    }
    if (!isVariable(types, super)) {
      Fit goal = openedAbove(types, super, evidence.levelFor(sub, super));
      if (subtyping.isTop(super))
        return withoutQueue(sub, goal, {});
      if (types.kind(sub) == types.kind(super))
        return withoutQueue(sub, goal, {fitOf(types, sub, goal.argument)});
      if (isWide) {
        std::optional<std::vector<Fit>> fits = subtyping.fitsAgain(sub, goal);
        if (!fits)
          throw CoercionOutOfFuel();
        return withoutQueue(sub, goal, *fits);
      }
    }
  }
  Run run{{subtyping, sub, evidence.levelFor(sub, super)}};
  return right(run, super);
}

CoercionId QueueCoercions::withoutQueue(TypeId sub, const Fit &goal,
                                        const std::vector<Fit> &fits) {
  TypeId results = resultOf(types, fits);
  CoercionId rest = derive(results, goal.result);
  bool isArrow = types.is(goal.former, TypeKind::Arrow);
  if (isArrow && fits.size() == 1) {
    TypeId arrow = fits[0].former;
    const CoercionId parts[] = {derive(goal.argument, types.param(arrow)),
                                rest};
    return coercions.then(
        *select(sub, arrow),
        coercions.add(CoercionKind::Arrow, arrow, goal.former, parts));
  }
  EvidenceId variable = isArrow ? declareArgument(goal.argument) : EvidenceId{};
  std::vector<CoercionId> uses;
  for (const Fit &fit : fits) {
    CoercionId selection = *select(sub, fit.former);
    uses.push_back(
        coercions.then(selection, consume(fit.former, fit.argument, variable)));
  }
  CoercionKind gather =
      uses.empty() ? CoercionKind::ToTop : CoercionKind::Intersect;
  CoercionId all =
      uses.size() == 1 ? uses[0] : coercions.add(gather, sub, results, uses);
  return introduce(goal.former, goal.argument, variable,
                   coercions.then(all, rest));
}

CoercionId QueueCoercions::right(Run &run, TypeId super) {
  checkStackDepth();
  QueueSearch &search = run.search;
  TypeId target = search.close(super, search.queue().size());
  if (subtyping.isTop(super))
    return derive(search.sub, target);
  if (types.is(super, TypeKind::Intersection)) {
    std::vector<CoercionId> parts;
    for (TypeId operand : types.operands(super))
      parts.push_back(right(run, operand));
    return coercions.add(CoercionKind::Intersect, search.sub, target, parts);
  }
  if (isVariable(types, target)) {
    search.aimAt(target);
    return left(run, search.sub, 0);
  }
  search.push(super);
  TypeId argument = search.queue().back().argument;
  EvidenceId variable = types.is(super, TypeKind::Arrow)
                            ? declareArgument(argument)
                            : EvidenceId{};
  run.arguments.push_back(variable);
  CoercionId body = right(run, types.body(super));
  run.arguments.pop_back();
  search.pop();
  return introduce(target, argument, variable, body);
}

// The path exists, so only an intersection needs the search again.
CoercionId QueueCoercions::left(Run &run, TypeId type, size_t position) {
  checkStackDepth();
  QueueSearch &search = run.search;
  TypeId source = search.close(type, position);
  if (source == search.goal && position == search.queue().size())
    return coercions.identity(source);
  CoercionId step = underived;
  if (isVariable(types, source)) {
    step = evidence.toBound(source);
    type = boundOf(types, source);
  } else if (types.is(type, TypeKind::Intersection)) {
    std::optional<uint32_t> chosen = search.chooseAgain(type, position);
    if (!chosen)
      throw CoercionOutOfFuel();
    step = operandOf(source, *chosen);
    type = types.operands(type)[*chosen];
  } else {
    invariant(search.meetsQueue(type, position),
              "a coercion was derived for a false claim");
    step = consume(source, search.queue()[position].argument,
                   run.arguments[position]);
    type = types.body(type);
    ++position;
  }
  return coercions.then(step, left(run, type, position));
}

EvidenceId QueueCoercions::declareArgument(TypeId type) {
  static const Symbol name("x");
  return coercions.declare({name, type});
}

CoercionId QueueCoercions::introduce(TypeId target, TypeId argument,
                                     EvidenceId variable, CoercionId body) {
  if (types.is(target, TypeKind::Forall))
    return evidence.generalize(target, argument, body);
  return coercions.add({.kind = CoercionKind::Abstract,
                        .source = coercions[body].source,
                        .target = target,
                        .parts = {&body, 1},
                        .binds = {&variable, 1}});
}

CoercionId QueueCoercions::consume(TypeId source, TypeId argument,
                                   EvidenceId variable) {
  if (types.is(source, TypeKind::Forall))
    return evidence.instantiate(
        source, argument,
        derive(boundOf(types, argument), types.bound(source)));
  CoercionId toDomain = derive(argument, types.param(source));
  return coercions.add({.kind = CoercionKind::Supply,
                        .source = source,
                        .target = types.result(source),
                        .parts = {&toDomain, 1},
                        .index = static_cast<uint32_t>(variable)});
}

CoercionId QueueCoercions::operandOf(TypeId intersection, uint32_t index) {
  return coercions.add({.kind = CoercionKind::Select,
                        .source = intersection,
                        .target = types.operands(intersection)[index],
                        .index = index});
}

void QueueCoercions::mapParts(TypeId type) {
  mapped = type;
  edges = std::unordered_map<TypeId, Edge>();
  std::vector<TypeId> reached{type};
  for (size_t next = 0; next < reached.size(); ++next) {
    TypeId parent = reached[next];
    auto reach = [&](TypeId part, uint32_t operand) {
      if (edges.try_emplace(part, Edge{parent, operand}).second)
        reached.push_back(part);
    };
    if (isVariable(types, parent))
      reach(boundOf(types, parent), 0);
    else if (types.is(parent, TypeKind::Intersection))
      for (uint32_t i = 0; i < types.operands(parent).size(); ++i)
        reach(types.operands(parent)[i], i);
  }
}

std::optional<CoercionId> QueueCoercions::select(TypeId type, TypeId part) {
  if (type == part)
    return coercions.identity(type);
  if (!isVariable(types, type) && !types.is(type, TypeKind::Intersection))
    return std::nullopt;
  if (mapped != type)
    mapParts(type);
  if (!edges.contains(part))
    return std::nullopt;
  CoercionId rest = coercions.identity(part);
  while (part != type) {
    auto [parent, operand] = edges.at(part);
    rest =
        coercions.then(isVariable(types, parent) ? evidence.toBound(parent)
                                                 : operandOf(parent, operand),
                       rest);
    part = parent;
  }
  return rest;
}

} // namespace subsume::pierce
