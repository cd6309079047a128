// Runs a program that grows, for an interactive session. A definition is
// evaluated when it is first needed, and its value is kept.
#pragma once

#include "ir/core/Assumed.h"
#include "ir/interpret/Interpret.h"

#include <memory>

namespace subsume::interpreter {

class Runner;

class Evaluator {
public:
  Evaluator(core::Program &program, const Sources &sources,
            InterpretOptions options);
  ~Evaluator();

  /// Runs the program's items with these indices, after those that they need.
  /// Gives false after it has reported a run-time error. Throws Interrupted, or
  /// a CompileError for a `print` that depends on an assumption.
  bool run(const std::vector<size_t> &wanted);
  /// Call this after taking items off the end of the program.
  void noteRemoval();

private:
  std::vector<core::Item> itemsNeededBy(const std::vector<size_t> &wanted);
  bool isSettled(const core::Item &item) const;

  core::Program &program;
  const Sources &sources;
  InterpretOptions options;
  std::unique_ptr<Runner> runner;
  core::Assumptions assumptions;
  /// Where each global variable of the first `indexed` items is defined.
  std::unordered_map<core::VariableId, size_t> itemOf;
  size_t indexed = 0;
  /// The term that gave each global its value. An `extend` gives a `fun` a new
  /// term; what was evaluated before uses only its old equations.
  std::unordered_map<core::VariableId, const core::Term *> evaluated;
};

} // namespace subsume::interpreter
