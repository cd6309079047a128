// What the program does with the value of each variable: whether it looks
// inside, and whether it needs the value whole. Passing a value to a function
// or a join does whatever that does with it.
#pragma once

#include "ir/code/Code.h"

namespace subsume::code {

class Usage {
public:
  explicit Usage(const Module &module);

  bool isInspected(FunctionId function, Var var) const {
    return has(function, var, Inspected);
  }
  /// Stored in data, or given to unknown code. Being returned does not count.
  bool isKept(FunctionId function, Var var) const {
    return has(function, var, Kept);
  }

private:
  enum Use : uint8_t { Inspected = 1, Kept = 2 };

  size_t nodeOf(FunctionId function, Var var) const {
    return firstOf[function] + indexOf(var);
  }
  bool has(FunctionId function, Var var, Use use) const {
    return (uses[nodeOf(function, var)] & use) != 0;
  }

  Table<FunctionId, size_t> firstOf;
  std::vector<uint8_t> uses;
};

} // namespace subsume::code
