#include "typecheck/nominal/emit/Upcasts.h"

#include "ir/core/CoercionPrinter.h"
#include "support/DeepStack.h"

namespace subsume::nominal {

CoercionId Upcasts::between(TypeId sub, TypeId super) {
  checkStackDepth();
  CoercionStore &coercions = context.session.coercions;
  if (const CoercionId *made = known.find(sub, super))
    return *made;
  if (sub == super)
    return coercions.identity(context.facts.withoutStages(sub));
  if (context.facts.positionAt(sub))
    return betweenDatatypes(sub, super);

  std::vector<CoercionId> parts;
  std::vector<TypeId> sources, targets;
  bool isIdentity = true;
  for (const Premise &premise :
       premisesOf(context.types, context.facts, sub, super)) {
    parts.push_back(between(premise.sub, premise.super));
    const Coercion &part = coercions[parts.back()];
    sources.push_back(premise.isSwapped ? part.target : part.source);
    targets.push_back(premise.isSwapped ? part.source : part.target);
    isIdentity &= coercions.isIdentity(parts.back());
  }
  TypeId source = context.types.rebuild(sub, sources);
  CoercionId made =
      isIdentity
          ? coercions.identity(source)
          : coercions.add(context.types.is(sub, TypeKind::Arrow)
                              ? CoercionKind::Arrow
                              : CoercionKind::Tuple,
                          source, context.types.rebuild(super, targets), parts);
  known.set(sub, super, made);
  return made;
}

CoercionId Upcasts::betweenDatatypes(TypeId sub, TypeId super) {
  CoercionStore &coercions = context.session.coercions;
  const Datatypes &datatypes = context.datatypes;
  Position lower = *context.facts.positionAt(sub),
           upper = *context.facts.positionAt(super);
  DatatypeId from = context.facts.headOf(lower.data),
             to = context.facts.headOf(upper.data);
  TypeId source = context.facts.withoutStages(lower.data),
         target = context.facts.withoutStages(upper.data);
  if (from == to && from == datatypes.libraryNat)
    return coercions.identity(source);

  // It is entered before its parts, which may lead back to it.
  CoercionId made = coercions.reserve(source, target);
  known.set(sub, super, made);
  auto fieldsAt = [&](const Position &position, DatatypeId id, Symbol name) {
    std::vector<TypeId> fields =
        datatypes.fieldsAt(id, *datatypes.find(id, name), position.stage);
    for (TypeId &field : fields)
      field = context.types.instantiate(field,
                                        context.types.operands(position.data));
    return fields;
  };
  std::vector<CoercionId> parts;
  for (Symbol name : datatypes.tagsOf(from)) {
    if (!datatypes.find(to, name))
      continue;
    std::vector<TypeId> fields = fieldsAt(lower, from, name),
                        bounds = fieldsAt(upper, to, name);
    for (size_t i = 0; i < fields.size(); ++i)
      parts.push_back(between(fields[i], bounds[i]));
  }
  coercions.define(
      made, {.kind = CoercionKind::Data,
             .source = source,
             .target = target,
             .parts = parts,
             .index = datatypes.isBelow(from, to) ? 0 : core::narrowingIndex});
  return made;
}

} // namespace subsume::nominal
