// Where inference is incomplete, an error ends with the headers that would
// remove it. That is part of its message, so that a claim shows it too.
#pragma once

#include "typecheck/nominal/tree/Context.h"

namespace subsume::nominal {

/// "`f` has the header `T`"
std::string describeHeader(Context &context, Symbol name, TypeId type);
/// Unless it is there already.
void addHeader(std::vector<std::string> &headers, const std::string &header);
/// The end of a message, or nothing if there are none.
std::string adviseHeaders(const std::vector<std::string> &headers);

} // namespace subsume::nominal
