#include "typecheck/shared/Wording.h"

#include "ir/core/TypePrinter.h"

#include <fmt/core.h>

namespace subsume {

std::string quoted(const TypeStore &types, const OpenType &type) {
  return fmt::format(
      "`{}`", showType(types, type.type,
                       {.width = 80, .enclosingMus = type.enclosingMus}));
}

std::string quoted(const TypeStore &types, TypeId type) {
  return quoted(types, OpenType{type});
}

std::string counted(size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string listed(const std::vector<std::string> &items,
                   std::string_view conjunction) {
  std::string text;
  for (size_t i = 0; i < items.size(); ++i) {
    if (i > 0)
      text += i + 1 < items.size() ? ", " : fmt::format(" {} ", conjunction);
    text += items[i];
  }
  return text;
}

} // namespace subsume
