#include "tests/checked/Checked.h"

#include "ir/core/Assumed.h"
#include "ir/interpret/Interpret.h"

#include <fmt/core.h>
#include <sstream>

namespace subsume {
namespace {

class GivenFiles final : public ImportSource {
public:
  explicit GivenFiles(std::map<std::string, std::string> files)
      : files(std::move(files)) {}

  std::variant<Found, std::string> file(const SourceFile &,
                                        std::string_view path) override {
    auto found = files.find(std::string(path));
    if (found == files.end())
      return "no such file";
    return Found{found->first, found->first, found->second};
  }
  std::string identityOf(const SourceFile &file) override {
    return file.name();
  }
  std::string library(std::string_view name) override {
    return files.at(fmt::format("library {}", name));
  }

private:
  std::map<std::string, std::string> files;
};

} // namespace

Checked::Checked(std::string text, const CheckOptions &options,
                 std::map<std::string, std::string> files) {
  syntax::File file =
      parseFile(sources, sources.add("main.sub", std::move(text)));
  GivenFiles imports(std::move(files));
  result = checkProgram(sources, file, file.decls, imports, options);
}

std::vector<std::string> Checked::errors() const {
  std::vector<std::string> found;
  for (const Diagnostic &diagnostic : result.diagnostics)
    if (diagnostic.severity == Severity::Error)
      found.push_back(fmt::format("{}: {}",
                                  sources.position(diagnostic.span).line,
                                  errorClassName(diagnostic.errorClass)));
  return found;
}

std::string Checked::messages() const {
  std::string text;
  for (const Diagnostic &diagnostic : result.diagnostics) {
    text += fmt::format("{}: {}\n", sources.location(diagnostic.span),
                        diagnostic.message);
    for (const Note &note : diagnostic.notes)
      text += fmt::format("  {}\n", note.message);
  }
  return text;
}

std::vector<Answer> Checked::answers() const {
  std::vector<Answer> found;
  for (const Report &report : result.reports)
    if (report.answer)
      found.push_back(*report.answer);
  return found;
}

Checked::Run Checked::run(uint64_t maxSteps) {
  invariant(accepted(), "a test runs a program that was rejected");
  core::dropAssumptions(*result.program);
  std::istringstream input;
  std::ostringstream output;
  int status = interpret(*result.program, sources,
                         {.input = &input,
                          .output = &output,
                          .errors = &output,
                          .stepLimit = maxSteps});
  return {status, output.str()};
}

} // namespace subsume
