// The uses of variables, both global and local, from left to right.
#pragma once

#include "ir/core/Program.h"

namespace subsume::core {

std::vector<const Reference *> referencesIn(const Term &term);
std::vector<const Reference *> referencesIn(const Item &item);

} // namespace subsume::core
