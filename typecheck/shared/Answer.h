// What the checker says of a claim, with its evidence.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace subsume {

/// Unknown is for a question that ran out of fuel, or that an incomplete search
/// could neither prove nor refute. It is never a yes or a no.
enum class Answer : uint8_t { Yes, No, Unknown };

inline Answer answerFor(bool holds) { return holds ? Answer::Yes : Answer::No; }

/// A proof as a tree, or the branch of one that fails, for `--explain`. Whoever
/// builds one keeps it short: a part that was left out has the rule `...`.
struct Derivation {
  /// The document's name for the rule; empty where no rule applies.
  std::string rule;
  std::string conclusion;
  bool holds = true;
  std::vector<Derivation> premises;
};

/// How much evidence is wanted. Each level includes the ones before it.
enum class Detail : uint8_t {
  /// The answer, and the reason if it is Unknown. It is asked again with
  /// Reasons if a `check` fails.
  AnswerOnly,
  /// Lines with the coercion or the reason, as `ask` prints them.
  Reasons,
  Derivation,
};

struct ClaimAnswer {
  Answer answer;
  std::vector<std::string> reasons;
  std::optional<Derivation> derivation;
};

} // namespace subsume
