#include "typecheck/nominal/heads/Fit.h"

#include "support/DeepStack.h"

namespace subsume::nominal {

DatatypeSet relativesOf(Context &context, const Pattern &pattern) {
  DatatypeSet found;
  auto addOwners = [&](const Global &constructor) {
    for (const Member &member : constructor.members)
      found.push_back(member.datatype);
  };
  if (pattern.constructor) {
    addOwners(*pattern.constructor);
    return context.datatypes.familyOf(found);
  }
  DatatypeId named = *datatypeNamedBy(context, pattern);
  found = context.datatypes.familyOf({named});
  for (const Datatype::Constructor &each :
       context.datatypes[named].constructors)
    addOwners(*context.overloadable.at(each.name));
  return found;
}

Fit::Fit(HeadTypes &heads, const Pattern &pattern, const Marked *type)
    : heads(heads), datatypes(heads.context.datatypes) {
  visit(pattern, type);
}

void Fit::visit(const Pattern &pattern, const Marked *type) {
  checkStackDepth();
  parts.push_back({&pattern, type});
  if (pattern.kind == PatternKind::Tuple) {
    for (size_t i = 0; i < pattern.parts.size(); ++i)
      visit(*pattern.parts[i], heads.marks.part(type, i));
    return;
  }
  if (pattern.annotation && !type->isPosition) {
    bounds.push_back({&pattern, type, heads.fixed(*pattern.annotation)});
    return visit(*pattern.parts[0], type);
  }
  if (!pattern.annotation && !pattern.constructor)
    return;

  std::optional<DatatypeId> head = heads.headAt(*type);
  if (!head)
    return waiting.push_back(parts.back());
  if (pattern.annotation)
    return visitTyped(pattern, type, *head);
  const auto *constructor = datatypes.find(*head, pattern.constructor->name);
  if (!constructor)
    return dead.push_back(parts.back());
  std::vector<const Marked *> fields = heads.fieldsOf(*constructor, *type);
  for (size_t i = 0; i < fields.size(); ++i)
    visit(*pattern.parts[i], fields[i]);
}

void Fit::visitTyped(const Pattern &pattern, const Marked *type,
                     DatatypeId head) {
  const Marked *written = heads.fixed(*pattern.annotation);
  DatatypeId named = *heads.headAt(*written);
  for (size_t i = 0; i < type->parts.size(); ++i)
    bounds.push_back({&pattern, type->parts[i], written->parts[i]});
  if (datatypes.isBelow(head, named))
    return visit(*pattern.parts[0], type);

  bool sharesAny = false, isDecidable = true;
  for (const Datatype::Constructor &each : datatypes[named].constructors)
    if (datatypes.find(head, each.name)) {
      sharesAny = true;
      isDecidable &= !datatypes.firstWiderField(head, named, each.name);
    }
  if (!sharesAny)
    return dead.push_back(parts.back());
  if (!isDecidable)
    undecidable.push_back(parts.back());
  parts.back().narrows = true;
  visit(*pattern.parts[0], written);
}

} // namespace subsume::nominal
