#include "ir/optimize/PackRows.h"

#include <algorithm>
#include <optional>

namespace subsume::code {

namespace {

constexpr uint32_t freeCell = ~uint32_t{0};

bool fits(const std::vector<uint32_t> &cells, const OffsetRow &row,
          size_t start) {
  return std::all_of(row.offsetOfColour.begin(), row.offsetOfColour.end(),
                     [&](auto entry) {
                       size_t cell = start + entry.first;
                       return cell >= cells.size() || cells[cell] == freeCell ||
                              cells[cell] == entry.second;
                     });
}

/// A row's first entry is never put before that of the row before it, so all
/// the searches together pass over the table once.
std::optional<OffsetTable> pack(std::span<OffsetRow *const> rows,
                                uint32_t tagLimit, unsigned shift) {
  std::vector<uint32_t> cells;
  size_t cursor = 0;
  for (OffsetRow *row : rows) {
    size_t firstColour = row->offsetOfColour.begin()->first;
    size_t tag = (cursor - std::min(cursor, firstColour)) >> shift;
    while (!fits(cells, *row, tag << shift))
      ++tag;
    if (tag >= tagLimit)
      return std::nullopt;
    row->tag = tag;
    size_t start = tag << shift;
    size_t end = start + row->offsetOfColour.rbegin()->first + 1;
    cells.resize(std::max(cells.size(), end), freeCell);
    for (auto [colour, offset] : row->offsetOfColour)
      cells[start + colour] = offset;
    cursor = start + firstColour;
  }
  std::replace(cells.begin(), cells.end(), freeCell, uint32_t{0});
  return OffsetTable{std::move(cells), shift};
}

} // namespace

/// Once a step of the tag passes the longest row, each row takes one step.
OffsetTable packRows(std::span<OffsetRow *const> rows, uint32_t tagLimit) {
  for (unsigned shift = 0;; ++shift)
    if (std::optional<OffsetTable> table = pack(rows, tagLimit, shift))
      return std::move(*table);
}

} // namespace subsume::code
