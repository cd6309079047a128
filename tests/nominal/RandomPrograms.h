// Random programs of the nominal calculi, as text. The same seed gives the same
// program, with any standard library.
#pragma once

#include <random>
#include <string>
#include <vector>

namespace subsume {

class Dice {
public:
  explicit Dice(uint64_t seed) : engine(seed) {}
  size_t below(size_t count) { return engine() % count; }
  template <typename T> T pick(const std::vector<T> &items) {
    return items[below(items.size())];
  }

private:
  std::mt19937_64 engine;
};

/// `S (S Z)` for 2, in parentheses.
std::string numeral(size_t value);

/// Well-typed recursive functions on numbers, many of which loop.
class RandomRecursion {
public:
  explicit RandomRecursion(uint64_t seed) : dice(seed) {}

  /// The datatypes and functions that the rest uses. All calculi accept it.
  static const char *const prelude;
  /// A `def rec` of `f : Nat -> Nat -> Nat`, and at times of a second function.
  std::string group();
  /// The same `f` as a `fun`.
  std::string equations();

private:
  struct Scope {
    std::vector<std::string> numbers, functions;
    /// The variables that a pattern has bound.
    std::vector<std::string> parts;
  };
  std::string number(const Scope &scope, unsigned depth);
  std::string call(const Scope &scope, unsigned depth);
  std::string match(const Scope &scope, const std::string &subject,
                    unsigned depth);
  std::string binding(const std::string &name, Scope scope, unsigned depth);
  std::string fresh() { return "v" + std::to_string(++names); }

  Dice dice;
  unsigned names = 0;
};

/// Terms of the shape of a number, over overloaded constructors. Many have no
/// type.
class RandomOverloading {
public:
  explicit RandomOverloading(uint64_t seed) : dice(seed) {}

  static const char *const prelude;
  static const std::vector<std::string> datatypes;
  /// It has no nested or typed pattern.
  std::string term(const std::vector<std::string> &variables, unsigned depth);

private:
  Dice dice;
  unsigned names = 0;
};

} // namespace subsume
