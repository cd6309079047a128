// Small modules of IR, written by hand, and what they do when they run.
#pragma once

#include "ir/code/Builder.h"

#include <functional>
#include <map>
#include <string>

namespace subsume::code {

inline Atom number(int64_t n) { return Atom::integer(n); }

struct Outcome {
  int status;
  std::string output;
  std::string errors;
};

using Environment = std::map<std::string, std::string>;

/// Runs `body` in a child process, on the deep stack. A signal gives a status
/// of 128 and its number.
Outcome inChild(const std::function<int()> &body,
                const Environment &environment = {});

struct Sketch {
  using Body = std::function<Atom(Builder &)>;

  Sketch();
  FunctionId declare(const char *name, size_t arity) {
    return declareFunction(module, name, arity);
  }
  /// The function returns what `body` gives.
  void write(FunctionId id, const Body &body);
  FunctionId define(const char *name, size_t arity, const Body &body);
  /// The entry function prints the integer that `body` gives.
  void print(const Body &body);

  /// Optimises a copy, with every check on, and runs it.
  Outcome run(int level, const Environment &environment = {}) const;
  /// Checks the output at levels 0 and 2.
  void expectOutput(const std::string &expected,
                    const Environment &environment = {}) const;

  Module module;
};

inline const Environment underStress = {{"SUBSUME_GC_STRESS", "1"}};

/// An integer that the optimiser cannot know.
Atom opaque(Builder &builder, int64_t n);
Atom add(Builder &builder, Atom a, Atom b);
Atom decrement(Builder &builder, Atom n);
/// Returns `result` if `n` is 0, and goes on otherwise.
void returnIfZero(Builder &builder, Atom n, Atom result);

} // namespace subsume::code
