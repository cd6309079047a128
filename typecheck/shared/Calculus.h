// A calculus is a row of facts. Code asks the row, and never compares names.
#pragma once

#include "frontend/Construct.h"
#include "ir/core/Logic.h"
#include "ir/core/Program.h"

#include <memory>

namespace subsume {

class Elaborator;
class Session;

/// A bundled library that a calculus may import.
struct Library {
  std::string_view name;
  /// What importing it changes for the whole program.
  bool computesWithCoercions = false;
  bool runsByName = false;
};

struct Calculus {
  std::string_view name;
  std::string_view author;
  std::string_view summary;
  std::vector<Construct> constructs;
  bool hasTop = false;
  bool hasBot = false;
  Logic logic;
  Semantics semantics;
  /// The names that `--subtyping` takes, besides `default`.
  std::vector<std::string_view> algorithms;
  std::vector<Library> libraries;
  /// The default budget of `ask normal`. Where reduction always stops, it only
  /// guards the memory.
  uint64_t reductionSteps = 1'000'000;
  /// Whether `ask normal` unfolds a recursion only at a constructor.
  bool recursionWaits = false;
  std::unique_ptr<Elaborator> (*makeElaborator)(Session &) = nullptr;

  bool has(Construct construct) const {
    return std::find(constructs.begin(), constructs.end(), construct) !=
           constructs.end();
  }
};

/// `more`, with tuples, tags and the forms that match them.
inline std::vector<Construct> matchingAnd(std::vector<Construct> more) {
  using enum Construct;
  more.insert(more.end(), {Tuple, Constructor, Case, PatternLet});
  return more;
}

// A calculus keeps its algorithms in a table, whose rows each have a `name`.

template <typename Table>
std::vector<std::string_view> namesIn(const Table &table) {
  std::vector<std::string_view> names;
  for (const auto &row : table)
    names.push_back(row.name);
  return names;
}

/// Null if no row has the name.
template <typename Table>
auto findNamed(const Table &table, std::string_view name)
    -> decltype(&table[0]) {
  for (const auto &row : table)
    if (row.name == name)
      return &row;
  return nullptr;
}

} // namespace subsume
