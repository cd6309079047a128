#include "driver/Console.h"

#include "base/Allowance.h"
#include "base/Descriptors.h"
#include "source/Render.h"
#include "support/DeepStack.h"

#include <cstring>
#include <fmt/core.h>
#include <unistd.h>

namespace subsume::driver {
namespace {

/// The checker itself stops after as many errors.
constexpr size_t mostWarnings = 100;

bool lostItsReader = false;

bool usesColor(Color color) {
  if (color != Color::Auto)
    return color == Color::Always;
  const char *refusal = std::getenv("NO_COLOR");
  const char *terminal = std::getenv("TERM");
  return (!refusal || !*refusal) && isatty(STDERR_FILENO) &&
         (!terminal || std::string_view(terminal) != "dumb");
}

int fail(Status status, std::string_view heading, std::string_view message) {
  writeError(fmt::format("subsume: {}: {}\n", heading, printable(message)));
  return status;
}

} // namespace

void writeOutput(std::string_view text) {
  int error = base::writeAll(STDOUT_FILENO, text.data(), text.size());
  if (error == EPIPE)
    lostItsReader = true;
  else if (error != 0)
    throw UsageError(fmt::format("cannot write to standard output: {}",
                                 std::strerror(error)));
}

bool outputIsClosed() { return lostItsReader; }

void writeError(std::string_view text) {
  base::writeAll(STDERR_FILENO, text.data(), text.size());
}

std::string_view answerName(Answer answer) {
  return answer == Answer::Yes  ? "yes"
         : answer == Answer::No ? "no"
                                : "unknown";
}

std::string showAnswer(const Report &report) {
  std::string text;
  if (report.answer)
    text = fmt::format("{}\n", answerName(*report.answer));
  for (const std::string &line : report.lines)
    text += (report.answer ? "  " : "") + line + "\n";
  return text;
}

void writeAnswers(const CheckResult &result) {
  std::string text;
  for (const Report &report : result.reports)
    if (report.kind != syntax::DeclKind::Check)
      text += showAnswer(report);
  writeOutput(text);
}

void writeDiagnostic(const Sources &sources, const Diagnostic &diagnostic,
                     Color color) {
  writeError(renderDiagnostic(sources, diagnostic, usesColor(color)));
}

void writeDiagnostics(const Sources &sources, const CheckResult &result,
                      Color color) {
  for (const Session::Trace &trace : result.traces)
    writeError(printable(sources.location(trace.span) + ": " + trace.text) +
               "\n");
  size_t warnings = 0;
  for (const Diagnostic &diagnostic : result.diagnostics)
    if (diagnostic.severity == Severity::Error || ++warnings <= mostWarnings)
      writeDiagnostic(sources, diagnostic, color);
  if (warnings > mostWarnings)
    writeError(fmt::format(
        "subsume: {} more warnings; `check --json` lists them all\n",
        warnings - mostWarnings));
}

int reportLackOfMemory() {
  // In parts, since there may be no memory in which to join them.
  for (const char *part : {"subsume: error[limit]: the program is too large "
                           "for the memory that there is",
                           base::ulimitAdvice(), "\n"})
    writeError(part);
  return Rejected;
}

int reportingFailures(const std::function<int()> &body) {
  try {
    return body();
  } catch (const UsageError &error) {
    return fail(Misuse, "error", error.what());
  } catch (const OptionError &error) {
    return fail(Misuse, "error", error.what());
  } catch (const StackExhausted &) {
    return fail(Rejected, "error[limit]", "the program nests too deeply");
  } catch (const std::bad_alloc &) {
    return reportLackOfMemory();
  } catch (const std::exception &error) {
    fail(Bug, "internal error", error.what());
    writeError(bugNotice);
    return Bug;
  }
}

} // namespace subsume::driver
