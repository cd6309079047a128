// `subsume check`. Every file is checked, and the worst status is given.

#include "driver/Console.h"
#include "driver/Explain.h"
#include "driver/Json.h"
#include "driver/Pipeline.h"
#include "driver/commands/Commands.h"

#include <nlohmann/json.hpp>

namespace subsume::driver {

int checkCommand(const Words &paths, Options options) {
  options.check.explain = options.explanation != Explanation::None;
  bool inLatex = options.explanation == Explanation::Latex;
  if (inLatex && options.json)
    throw UsageError("`--explain=latex` and `--json` exclude each other");

  Json files = Json::array();
  std::string latex;
  auto checkFile = [&](const std::string &path) {
    Compilation compilation(readInput(path), options);
    const Sources &sources = compilation.sources();
    const CheckResult &result = compilation.checked();
    if (options.json)
      files.push_back(toJson(sources, compilation.tree().id, result));
    else if (inLatex)
      latex += explainAsLatex(sources, result);
    else if (options.check.explain)
      writeOutput(explainAsText(sources, result));
    else
      writeAnswers(result);
    if (!options.json)
      writeDiagnostics(sources, result, options.color);
    return compilation.accepted() ? Success : Rejected;
  };

  int status = Success;
  for (const std::string &path : paths)
    status =
        std::max(status, reportingFailures([&] { return checkFile(path); }));
  if (options.json)
    writeOutput(showJson({{"accepted", status == Success},
                          {"files", std::move(files)}}) +
                "\n");
  if (inLatex && status <= Rejected)
    writeOutput(latexDocument(latex));
  return status;
}

} // namespace subsume::driver
