#include "source/Diagnostic.h"

#include "source/Decode.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <numeric>

namespace subsume {
namespace {

constexpr std::array<std::string_view, 18> classNames = {
    "syntax",      "scope",     "calculus",    "import",       "type",
    "check",       "recursion", "contractive", "positivity",   "termination",
    "overloading", "coverage",  "overlap",     "disjointness", "coherence",
    "erasure",     "assumed",   "limit"};
static_assert(classNames.size() == static_cast<size_t>(ErrorClass::Limit) + 1);

constexpr size_t longestQuote = 60;

/// Edits from `from` to `to`, where a swap of neighbours is one edit and a
/// change of case is none.
size_t editDistance(std::string_view from, std::string_view to) {
  auto same = [](unsigned char a, unsigned char b) {
    return std::tolower(a) == std::tolower(b);
  };
  std::vector<size_t> older(to.size() + 1);
  std::vector<size_t> previous(to.size() + 1);
  std::vector<size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (size_t i = 1; i <= from.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (size_t j = 1; j <= to.size(); ++j) {
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1,
                         previous[j - 1] + !same(from[i - 1], to[j - 1])});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] &&
          from[i - 2] == to[j - 1])
        row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

} // namespace

std::span<const std::string_view> errorClassNames() { return classNames; }

std::string_view errorClassName(ErrorClass errorClass) {
  return classNames[static_cast<size_t>(errorClass)];
}

std::optional<ErrorClass> errorClassNamed(std::string_view name) {
  const auto *found = std::find(classNames.begin(), classNames.end(), name);
  if (found == classNames.end())
    return std::nullopt;
  return static_cast<ErrorClass>(found - classNames.begin());
}

void reject(ErrorClass errorClass, Span span, std::string message,
            std::vector<Note> notes) {
  throw CompileError({Severity::Error, errorClass, span, std::move(message),
                      std::move(notes)});
}

void rejectUnbound(std::string_view what, std::string_view name, Span span,
                   std::vector<Note> notes) {
  throw CompileError(
      {.errorClass = ErrorClass::Scope,
       .span = span,
       .message = "unknown " + std::string(what) + " " + backquoted(name),
       .notes = std::move(notes),
       .isUnboundName = true});
}

std::string backquoted(std::string_view text) {
  size_t kept = std::min({text.size(), text.find('\n'), longestQuote});
  while (kept > 0 && kept < text.size() && isContinuationByte(text[kept]))
    --kept;
  return "`" + std::string(text.substr(0, kept)) +
         (kept < text.size() ? "...`" : "`");
}

std::optional<std::string_view>
nearestName(std::string_view name,
            std::span<const std::string_view> candidates) {
  if (name.size() > longestQuote)
    return std::nullopt;
  std::optional<std::string_view> best;
  size_t allowed = std::min<size_t>(name.size() / 3, 3);
  for (std::string_view candidate : candidates) {
    if (candidate == name || candidate.size() > name.size() + allowed ||
        candidate.size() + allowed < name.size())
      continue;
    size_t distance = editDistance(name, candidate);
    // Ties go to the alphabet, so that the candidates' order does not matter.
    if (distance < allowed ||
        (distance == allowed && (!best || candidate < *best))) {
      best = candidate;
      allowed = distance;
    }
  }
  return best;
}

} // namespace subsume
