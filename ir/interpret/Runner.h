// Runs items of a program on one machine, and reports a run-time error.
#pragma once

#include "ir/interpret/Machine.h"
#include "ir/interpret/StandardStreams.h"

namespace subsume::interpreter {

class Runner {
public:
  Runner(core::Program &program, const Sources &sources,
         InterpretOptions options);

  /// Gives what interpret() does, or throws Interrupted. The items may use what
  /// earlier calls defined.
  int run(std::span<const core::Item> items);
  /// False once a run has ended in a way that spoilt the earlier values.
  bool hasItsValues() const { return isIntact; }

private:
  void runItems(std::span<const core::Item> items);
  void report(Failure failure);

  core::Program &program;
  const Sources &sources;
  StandardStreams streams;
  InterpretOptions options;
  std::optional<Machine> machine;
  /// The declaration that is running.
  Span current;
  bool isIntact = true;
};

} // namespace subsume::interpreter
