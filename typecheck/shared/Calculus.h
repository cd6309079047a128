// A calculus is a row of facts. Code asks the row, and never compares names.
#pragma once

#include "frontend/Construct.h"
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
  Semantics semantics;
  /// The names that `--subtyping` takes, besides `default`.
  std::vector<std::string_view> algorithms;
  std::vector<Library> libraries;
  /// The default budget of `ask normal`. Where reduction always stops, it only
  /// guards the memory.
  uint64_t reductionSteps = 1'000'000;
  std::unique_ptr<Elaborator> (*makeElaborator)(Session &) = nullptr;

  bool has(Construct construct) const {
    return std::find(constructs.begin(), constructs.end(), construct) !=
           constructs.end();
  }
};

} // namespace subsume
