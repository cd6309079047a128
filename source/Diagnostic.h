// A diagnostic is data. It is worded where its cause is found, and shown later
// by the terminal's renderer, as JSON, or in an editor.
#pragma once

#include "source/Source.h"

#include <exception>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace subsume {

enum class ErrorClass : uint8_t {
  Syntax,
  Scope,
  Calculus,
  Import,
  Type,
  Check,
  Recursion,
  Contractive,
  Positivity,
  Termination,
  Overloading,
  Coverage,
  Overlap,
  Disjointness,
  Coherence,
  Erasure,
  Assumed,
  Limit
};

/// As written after `fail` and in `error[...]`, indexed by ErrorClass.
std::span<const std::string_view> errorClassNames();
std::string_view errorClassName(ErrorClass errorClass);
std::optional<ErrorClass> errorClassNamed(std::string_view name);

enum class Severity : uint8_t { Error, Warning };

/// A line under the message. With a span, it also shows that second place.
struct Note {
  std::string message;
  std::optional<Span> span;
};

struct Diagnostic {
  Severity severity = Severity::Error;
  ErrorClass errorClass = ErrorClass::Syntax;
  Span span;
  std::string message;
  std::vector<Note> notes;
  /// Whether the fault is that nothing declares the name at `span`.
  bool isUnboundName = false;
  /// Whether a search that might have removed the fault was cut short. A claim
  /// that fails so is not refuted.
  bool isInconclusive = false;
};

struct CompileError : std::exception {
  explicit CompileError(Diagnostic diagnostic)
      : diagnostic(std::move(diagnostic)) {}
  const char *what() const noexcept override {
    return diagnostic.message.c_str();
  }

  Diagnostic diagnostic;
};

/// Throws a CompileError.
[[noreturn]] void reject(ErrorClass errorClass, Span span, std::string message,
                         std::vector<Note> notes = {});

/// Throws the error for a name that nothing declares. `what` is its kind.
[[noreturn]] void rejectUnbound(std::string_view what, std::string_view name,
                                Span span, std::vector<Note> notes);

/// The user's `text` in backquotes for a message, cut short if it is long.
std::string backquoted(std::string_view text);

/// The candidate that `name` is most likely a misspelling of, if any is close.
std::optional<std::string_view>
nearestName(std::string_view name,
            std::span<const std::string_view> candidates);

} // namespace subsume
