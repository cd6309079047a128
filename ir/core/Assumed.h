// A constant that is only assumed has no value, so nothing that depends on it
// can run.
#pragma once

#include "ir/core/Program.h"

#include <unordered_map>

namespace subsume::core {

/// Throws an error of class `assumed` if a `print` from item `first` on
/// depends on an assumed constant.
void requireRunnable(const Program &program, size_t first = 0);

/// Makes a program ready to run or to lower: checks it with requireRunnable(),
/// and drops the assumptions and the definitions that depend on them.
void dropAssumptions(Program &program);

/// The same for a program that is run a part at a time.
class Assumptions {
public:
  /// `items` may use what the earlier calls were given.
  void dropFrom(std::vector<Item> &items, const Program &program);
  bool taint(VariableId variable) const { return causes.contains(variable); }

  /// The assumption that each dropped variable depends on.
  using Causes = std::unordered_map<VariableId, VariableId>;

private:
  Causes causes;
};

} // namespace subsume::core
