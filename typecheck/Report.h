#pragma once

#include "frontend/Syntax.h"
#include "typecheck/shared/Answer.h"

namespace subsume {

/// One `check` or `ask` of the main file that was answered.
struct Report {
  /// Check, AskClaim, AskType or AskNormal.
  syntax::DeclKind kind;
  /// The whole declaration, and the claim, operand or term in it.
  Span declaration, subject;
  /// For a claim. Under `check not` it is still the claim's own answer.
  std::optional<Answer> answer;
  /// For a claim, the lines to indent under the answer; otherwise the text.
  std::vector<std::string> lines;
  std::optional<Derivation> derivation;
  /// The time that reading its types and answering took.
  double seconds = 0;
};

} // namespace subsume
