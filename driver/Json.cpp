#include "driver/Json.h"

#include "driver/Console.h"
#include "driver/Explain.h"
#include "support/DeepStack.h"

#include <nlohmann/json.hpp>

namespace subsume::driver {
namespace {

/// Adds the fields of a place to `object`.
Json placed(Json object, const Sources &sources, Span span) {
  if (!span.known())
    return object;
  const SourceFile &file = sources.file(span.file);
  LineColumn begin = file.position(span.begin);
  LineColumn end = file.position(span.end);
  object["file"] = file.name();
  object["line"] = begin.line;
  object["column"] = begin.column;
  object["endLine"] = end.line;
  object["endColumn"] = end.column;
  return object;
}

Json derivationJson(const Derivation &node) {
  checkStackDepth();
  Json premises = Json::array();
  for (const Derivation &premise : node.premises)
    premises.push_back(derivationJson(premise));
  Json object{{"conclusion", node.conclusion},
              {"rule", node.rule},
              {"holds", node.holds}};
  object["premises"] = std::move(premises);
  return object;
}

Json reportJson(const Sources &sources, const Report &report) {
  Json object{
      {"kind", report.kind == syntax::DeclKind::Check ? "check" : "ask"},
      {"subject", oneLine(sources, report.subject)}};
  if (report.answer)
    object["answer"] = answerName(*report.answer);
  object["lines"] = report.lines;
  object["seconds"] = report.seconds;
  if (report.derivation)
    object["derivation"] = derivationJson(*report.derivation);
  return placed(std::move(object), sources, report.declaration);
}

} // namespace

Json toJson(const Sources &sources, const Diagnostic &diagnostic) {
  Json object =
      placed({{"severity",
               diagnostic.severity == Severity::Error ? "error" : "warning"},
              {"class", errorClassName(diagnostic.errorClass)},
              {"message", diagnostic.message}},
             sources, diagnostic.span);
  Json &notes = object["notes"] = Json::array();
  for (const Note &note : diagnostic.notes)
    notes.push_back(placed({{"message", note.message}}, sources,
                           note.span.value_or(Span())));
  return object;
}

Json toJson(const Sources &sources, FileId mainFile,
            const CheckResult &result) {
  Json object{
      {"file", sources.file(mainFile).name()},
      {"calculus", result.calculus ? Json(result.calculus->name) : Json()},
      {"accepted", result.program != nullptr},
      {"diagnostics", Json::array()},
      {"results", Json::array()},
      {"probes", Json::array()}};
  for (const Diagnostic &diagnostic : result.diagnostics)
    object["diagnostics"].push_back(toJson(sources, diagnostic));
  for (const Report &report : result.reports)
    object["results"].push_back(reportJson(sources, report));
  for (const Session::Trace &trace : result.traces)
    object["probes"].push_back(
        placed({{"message", trace.text}}, sources, trace.span));
  return object;
}

std::string showJson(const Json &value, int indent) {
  return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

} // namespace subsume::driver
