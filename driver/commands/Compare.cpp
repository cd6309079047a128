// `subsume compare`: one claim, put to each calculus and each algorithm.

#include "driver/Console.h"
#include "driver/Files.h"
#include "driver/Json.h"
#include "driver/commands/Commands.h"
#include "source/Render.h"
#include "typecheck/Calculi.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace subsume::driver {
namespace {

constexpr std::string_view defaultAlgorithm = "default";

struct Row {
  std::string_view calculus, algorithm;
  Report report;
};

/// A calculus, or one of its algorithms, that cannot state the claim.
struct Refusal {
  std::string_view calculus, algorithm;
  Diagnostic cause;
};

/// The rules that a proof uses, each once.
std::vector<std::string_view> rulesOf(const Derivation &proof) {
  std::vector<std::string_view> rules;
  std::vector<const Derivation *> pending{&proof};
  while (!pending.empty()) {
    const Derivation &node = *pending.back();
    pending.pop_back();
    if (!node.rule.empty() &&
        std::find(rules.begin(), rules.end(), node.rule) == rules.end())
      rules.emplace_back(node.rule);
    for (auto premise = node.premises.rbegin(); premise != node.premises.rend();
         ++premise)
      pending.push_back(&*premise);
  }
  return rules;
}

/// Short enough for a cell of the table.
std::string reasonOf(const Report &report) {
  std::string text;
  if (report.answer == Answer::Yes && report.derivation)
    for (std::string_view rule : rulesOf(*report.derivation))
      text += fmt::format("{}{}", text.empty() ? "by " : ", ", rule);
  return text.empty() && !report.lines.empty() ? report.lines.front() : text;
}

class Comparison {
public:
  Comparison(const std::string &text, const Options &options)
      : options(options),
        claim(parseClaim(sources, sources.add("<claim>", text))) {
    for (const Calculus &calculus : calculi())
      if (options.check.calculus.empty() ||
          options.check.calculus == calculus.name)
        askAlgorithmsOf(calculus);
    if (rows.empty() && refusals.empty())
      throw UsageError("no calculus asked for has the algorithm " +
                       backquoted(options.check.subtyping));
  }

  bool stated() const { return !rows.empty(); }

  /// Why nobody can state the claim. A lacking construct is the least telling.
  const Diagnostic &obstacle() const {
    for (const Refusal &refusal : refusals)
      if (refusal.cause.errorClass != ErrorClass::Calculus)
        return refusal.cause;
    return refusals.front().cause;
  }

  std::string table() const {
    constexpr std::string_view layout = "{:<12}{:<11}{:<9}{}\n";
    std::string text =
        fmt::format(layout, "calculus", "algorithm", "answer", "reason");
    std::string above;
    for (const Row &row : rows) {
      std::string reason = reasonOf(row.report);
      bool repeats = !reason.empty() && reason == above &&
                     row.algorithm != defaultAlgorithm;
      text += fmt::format(layout, row.calculus, row.algorithm,
                          answerName(*row.report.answer),
                          repeats ? "as above" : reason);
      above = reason;
    }
    if (!refusals.empty())
      text += "\nThese cannot state the claim:\n";
    for (const Refusal &refusal : refusals)
      text += fmt::format(
          "{:<12}{:<11}{}\n", refusal.calculus,
          refusal.algorithm == defaultAlgorithm ? "" : refusal.algorithm,
          refusal.cause.message);
    return printable(text);
  }

  Json json() const {
    Json object{{"claim", sources.file(claim.id).text()},
                {"results", Json::array()},
                {"refusals", Json::array()}};
    for (const Row &row : rows)
      object["results"].push_back({{"calculus", row.calculus},
                                   {"algorithm", row.algorithm},
                                   {"answer", answerName(*row.report.answer)},
                                   {"lines", row.report.lines},
                                   {"seconds", row.report.seconds}});
    for (const Refusal &refusal : refusals)
      object["refusals"].push_back(
          {{"calculus", refusal.calculus},
           {"algorithm", refusal.algorithm},
           {"diagnostic", toJson(sources, refusal.cause)}});
    return object;
  }

  Sources sources;

private:
  void askAlgorithmsOf(const Calculus &calculus) {
    const std::string &only = options.check.subtyping;
    if ((only.empty() || only == defaultAlgorithm) &&
        !ask(calculus, defaultAlgorithm))
      return;
    for (std::string_view algorithm : calculus.algorithms)
      if (only.empty() || only == algorithm)
        ask(calculus, algorithm);
  }

  bool ask(const Calculus &calculus, std::string_view algorithm) {
    CheckOptions asked = options.check;
    asked.explain = true;
    asked.calculus = calculus.name;
    asked.subtyping = algorithm == defaultAlgorithm ? "" : algorithm;
    FileImports imports;
    CheckResult result =
        checkProgram(sources, claim, claim.decls, imports, asked);
    if (result.reports.empty())
      refusals.push_back({calculus.name, algorithm, result.diagnostics.at(0)});
    else
      rows.push_back({calculus.name, algorithm, result.reports[0]});
    return !result.reports.empty();
  }

  const Options &options;
  syntax::File claim;
  std::vector<Row> rows;
  std::vector<Refusal> refusals;
};

} // namespace

int compareCommand(const std::string &claim, const Options &options) {
  Comparison comparison(claim == "-" ? readInput(claim).bytes : claim, options);
  if (options.json)
    writeOutput(showJson(comparison.json()) + "\n");
  else if (comparison.stated())
    writeOutput(comparison.table());
  else
    writeDiagnostic(comparison.sources, comparison.obstacle(), options.color);
  return comparison.stated() ? Success : Rejected;
}

} // namespace subsume::driver
