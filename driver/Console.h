// Standard output and standard error, and what the checker has to say on them.
#pragma once

#include "driver/Options.h"
#include "typecheck/Checker.h"

#include <functional>

namespace subsume::driver {

/// Unbuffered. Nobody reading is no error, but a full disk is a UsageError.
void writeOutput(std::string_view text);
/// Whether a write has found that nobody reads.
bool outputIsClosed();
void writeError(std::string_view text);

std::string_view answerName(Answer answer);

/// What an `ask` prints.
std::string showAnswer(const Report &report);
void writeAnswers(const CheckResult &result);

void writeDiagnostic(const Sources &sources, const Diagnostic &diagnostic,
                     Color color);
/// The lines of probes, then warnings and errors, on standard error.
void writeDiagnostics(const Sources &sources, const CheckResult &result,
                      Color color);

/// Gives the status to end with.
int reportLackOfMemory();
/// Runs `body`, and turns whatever it throws into a message and a status. A
/// CompileError is for `body` to catch, which knows the sources.
int reportingFailures(const std::function<int()> &body);

/// What to say when Subsume itself is at fault.
constexpr std::string_view bugNotice =
    "This is a bug in Subsume. Please report it, with the program and the "
    "command.\n";

} // namespace subsume::driver
