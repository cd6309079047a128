#include "typecheck/nominal/tree/Split.h"

namespace subsume::nominal {
namespace {

size_t occurrences(const TypeStore &types, TypeId variable, TypeId type) {
  size_t count = type == variable;
  for (TypeId operand : types.operands(type))
    count += occurrences(types, variable, operand);
  return count;
}

} // namespace

Split::Split(Context &context, BindingRef definition, TypeList typeArguments) {
  TypeList rigid = definition.group->rigidTypes;
  if (context.facts.isLarge(definition->type))
    return;
  for (size_t i = 0; i < definition->generics.size(); ++i) {
    TypeId generic = definition->generics[i], argument = typeArguments[i];
    if (context.facts.hasPosition(argument) &&
        !context.facts.isLarge(argument) &&
        std::count(rigid.begin(), rigid.end(), generic) == 0 &&
        occurrences(context.types, generic, definition->type) > 1) {
      variables.push_back(generic);
      arguments.push_back(argument);
    }
  }
}

} // namespace subsume::nominal
