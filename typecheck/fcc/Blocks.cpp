#include "typecheck/fcc/Blocks.h"

#include "typecheck/fcc/Explain.h"

#include <fmt/core.h>

namespace subsume::fcc {

NamedOpening::NamedOpening(Session &session, Resolver &resolver,
                           Context &context, TypeId binder,
                           std::span<const syntax::Name> names)
    : LocalScope(session.typeNames), Opening(context, binder, symbolsOf(names)),
      forms(context.forms) {
  for (size_t i = 0; i < names.size(); ++i)
    resolver.bind(names[i], variables[i]);
}

std::optional<size_t> NamedOpening::variableIn(TypeId type) {
  for (size_t i = 0; i < variables.size(); ++i)
    if (forms.types.mentions(forms.plain(type), variables[i]))
      return i;
  return std::nullopt;
}

TypeId NamedOpening::outside(TypeId type) {
  return forms.types.abstract(type, variables) == type ? type
                                                       : forms.plain(type);
}

TypeList takeArguments(Forms &forms, Span span, TypeId binder,
                       TypeList &arguments, TypeId whole) {
  uint32_t arity = forms.arityOf(binder);
  if (arguments.size() < arity)
    reject(ErrorClass::Type, span,
           fmt::format("the block of {} takes {} at once, but is given {}",
                       quoted(forms.types, whole), counted(arity, "type"),
                       arguments.size()),
           {{"write them in one pair of brackets, as `[(A, B)]`"}});
  TypeList taken = arguments.first(arity);
  arguments = arguments.subspan(arity);
  return taken;
}

} // namespace subsume::fcc
