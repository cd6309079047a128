#include "driver/lsp/Analysis.h"

#include "driver/Console.h"
#include "driver/Outline.h"
#include "driver/lsp/Places.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace subsume::driver {
namespace {

// The protocol's numbers.
constexpr int errorSeverity = 1;
constexpr int warningSeverity = 2;
constexpr int typeHint = 1;

int symbolKind(OutlineEntry::Kind kind) {
  switch (kind) {
  case OutlineEntry::Kind::Type:
    return 23; // Struct
  case OutlineEntry::Kind::Datatype:
    return 10; // Enum
  case OutlineEntry::Kind::Constructor:
    return 22; // EnumMember
  case OutlineEntry::Kind::Value:
    return 14; // Constant
  case OutlineEntry::Kind::Function:
    return 12; // Function
  case OutlineEntry::Kind::Coercion:
    return 25; // Operator
  }
  internalError("unknown kind of symbol");
}

constexpr size_t mostDiagnostics = 1000;
/// A name has several types where it is checked once for each alternative.
constexpr size_t mostDescriptions = 8;

Options indexing(Options options) {
  options.check.index = true;
  return options;
}

} // namespace

Analysis::Analysis(std::string uri, std::string text, const Options &options,
                   FileImports imports)
    : uri(std::move(uri)), compilation({pathOfUri(this->uri), std::move(text)},
                                       indexing(options), std::move(imports)) {}

bool Analysis::hasImports() const {
  const auto &decls = compilation.tree().decls;
  return std::any_of(decls.begin(), decls.end(), [](const syntax::Decl *decl) {
    return decl->is<syntax::ImportDecl>();
  });
}

Json Analysis::location(Span span) const {
  if (!span.known())
    return nullptr;
  const std::string &name = sources().file(span.file).name();
  if (span.file != self() && !name.starts_with('/'))
    return nullptr;
  return {{"uri", span.file == self() ? uri : uriOfPath(identityOfPath(name))},
          {"range", rangeOf(sources(), span)}};
}

/// The import that names the span's file, or else the first.
Span Analysis::importLeadingTo(Span span) const {
  std::optional<Span> first;
  for (const syntax::Decl *decl : compilation.tree().decls) {
    if (!span.known() || !decl->is<syntax::ImportDecl>())
      continue;
    if (sources().file(span.file).name().ends_with(
            decl->as<syntax::ImportDecl>().target.symbol.text()))
      return decl->span;
    first = first.value_or(decl->span);
  }
  return first.value_or(Span{self()});
}

Json Analysis::diagnostic(const Diagnostic &found) const {
  bool here = found.span.file == self();
  std::string message =
      here ? found.message
           : sources().location(found.span) + ": " + found.message;
  Json related = Json::array();
  auto relate = [&](Span span, const std::string &text) {
    if (Json place = location(span); !place.is_null())
      related.push_back({{"location", std::move(place)}, {"message", text}});
  };
  if (!here)
    relate(found.span, found.message);
  for (const Note &note : found.notes) {
    message += "\n" + note.message;
    relate(note.span.value_or(Span()), note.message);
  }
  return {{"range",
           rangeOf(sources(), here ? found.span : importLeadingTo(found.span))},
          {"severity",
           found.severity == Severity::Error ? errorSeverity : warningSeverity},
          {"code", errorClassName(found.errorClass)},
          {"source", "subsume"},
          {"message", message},
          {"relatedInformation", std::move(related)}};
}

Json Analysis::diagnostics() const {
  Json all = Json::array();
  for (const Diagnostic &found : compilation.checked().diagnostics)
    if (all.size() < mostDiagnostics)
      all.push_back(diagnostic(found));
  return all;
}

/// Those of the name under the position, or else of the one that ends there.
std::vector<const EditorIndex::Occurrence *>
Analysis::occurrencesAt(const Json &position) const {
  uint32_t offset = offsetAt(sources().file(self()), position);
  std::vector<const EditorIndex::Occurrence *> under, before;
  for (const EditorIndex::Occurrence &name :
       compilation.checked().index.occurrences)
    if (name.span.file == self() && name.span.begin <= offset &&
        offset <= name.span.end)
      (offset < name.span.end ? under : before).push_back(&name);
  return under.empty() ? before : under;
}

Json Analysis::hover(const Json &position, bool markdown) const {
  Span span;
  std::vector<std::string> lines;
  for (const EditorIndex::Occurrence *name : occurrencesAt(position)) {
    span = name->span;
    if (lines.size() < mostDescriptions &&
        std::find(lines.begin(), lines.end(), name->description) == lines.end())
      lines.push_back(name->description);
  }
  std::string text;
  for (const std::string &line : lines)
    text += line + "\n";

  // On the word `ask`, its answer.
  uint32_t offset = offsetAt(sources().file(self()), position);
  for (const Report &report : compilation.checked().reports)
    if (report.kind != syntax::DeclKind::Check &&
        report.declaration.begin <= offset && offset < report.subject.begin) {
      span = report.declaration;
      text = showAnswer(report);
    }
  if (text.empty())
    return nullptr;
  text.pop_back();
  // A fence longer than any run of backquotes in a string that the text holds.
  std::string fence = "```";
  while (text.find(fence) != std::string::npos)
    fence += fence;
  return {
      {"contents",
       {{"kind", markdown ? "markdown" : "plaintext"},
        {"value",
         markdown ? fmt::format("{0}subsume\n{1}\n{0}", fence, text) : text}}},
      {"range", rangeOf(sources(), span)}};
}

Json Analysis::definition(const Json &position) const {
  std::vector<const EditorIndex::Occurrence *> names = occurrencesAt(position);
  return names.empty() ? Json() : location(names.front()->definition);
}

Json Analysis::symbols(bool hierarchical) const {
  Json all = Json::array();
  for (const syntax::Decl *decl : compilation.tree().decls)
    for (const OutlineEntry &entry : outlineOf(*decl)) {
      Json symbol{{"name", entry.name.symbol.text()},
                  {"kind", symbolKind(entry.kind)}};
      if (hierarchical) {
        symbol["range"] = rangeOf(sources(), entry.span);
        symbol["selectionRange"] = rangeOf(sources(), entry.name.span);
      } else {
        symbol["location"] = location(entry.span);
      }
      bool nests =
          hierarchical && entry.kind == OutlineEntry::Kind::Constructor;
      (nests ? all.back()["children"] : all).push_back(std::move(symbol));
    }
  return all;
}

Json Analysis::inlayHints(const Json &range) const {
  const SourceFile &file = sources().file(self());
  uint32_t first = offsetAt(file, range.at("start"));
  uint32_t last = offsetAt(file, range.at("end"));
  std::set<std::pair<uint32_t, std::string_view>> shown;
  Json hints = Json::array();
  for (const EditorIndex::CoercionSite &site :
       compilation.checked().index.coercionSites)
    if (site.span.file == self() && first <= site.span.end &&
        site.span.end <= last &&
        shown.emplace(site.span.end, site.target).second)
      hints.push_back({{"position", positionAt(file, site.span.end)},
                       {"label", "<: " + site.target},
                       {"kind", typeHint},
                       {"tooltip", site.source + " <: " + site.target},
                       {"paddingLeft", true}});
  return hints;
}

} // namespace subsume::driver
