// The derivations of a file's claims, for `check --explain`.
#pragma once

#include "typecheck/Checker.h"

namespace subsume::driver {

/// Each `check` and `ask` with its answer, and its derivation as a tree that
/// grows downward.
std::string explainAsText(const Sources &sources, const CheckResult &result);

/// The same as proof trees for the package ebproof.
std::string explainAsLatex(const Sources &sources, const CheckResult &result);
/// A whole document around the results of explainAsLatex().
std::string latexDocument(std::string_view body);

/// A declaration or a claim on one line of bounded length, without comments.
std::string oneLine(const Sources &sources, Span span);

} // namespace subsume::driver
