// Fits sparse rows of offsets into one table, by row displacement (Tarjan and
// Yao). Its size follows the entries, and not rows times colours.
#pragma once

#include "ir/code/Code.h"

#include <map>
#include <span>

namespace subsume::code {

struct OffsetRow {
  std::map<uint32_t, uint32_t> offsetOfColour;
  uint32_t tag = 0;
};

/// Gives each row a tag below `tagLimit`, which is at least their number. No
/// row is empty.
OffsetTable packRows(std::span<OffsetRow *const> rows,
                     uint32_t tagLimit = blockLimit);

} // namespace subsume::code
