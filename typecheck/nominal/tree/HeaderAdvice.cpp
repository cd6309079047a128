#include "typecheck/nominal/tree/HeaderAdvice.h"

#include "ir/core/TypePrinter.h"

#include <fmt/core.h>

namespace subsume::nominal {

std::string describeHeader(Context &context, Symbol name, TypeId type) {
  return fmt::format("{} has the header `{}`", backquoted(name.text()),
                     showType(context.types, type));
}

void addHeader(std::vector<std::string> &headers, const std::string &header) {
  if (std::count(headers.begin(), headers.end(), header) == 0)
    headers.push_back(header);
}

std::string adviseHeaders(const std::vector<std::string> &headers) {
  std::string advice;
  for (const std::string &header : headers)
    advice += (advice.empty() ? "; it is accepted if " : " and ") + header;
  return advice;
}

} // namespace subsume::nominal
