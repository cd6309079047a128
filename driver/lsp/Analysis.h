// One version of an open document, checked, and the answers that it gives.
#pragma once

#include "driver/Json.h"
#include "driver/Pipeline.h"

namespace subsume::driver {

class Analysis {
public:
  Analysis(std::string uri, std::string text, const Options &options,
           FileImports imports);

  /// Whether a change to another file may change the answers.
  bool hasImports() const;

  Json diagnostics() const;
  Json hover(const Json &position, bool markdown) const;
  Json definition(const Json &position) const;
  /// As DocumentSymbols, or for an older client as SymbolInformation.
  Json symbols(bool hierarchical) const;
  Json inlayHints(const Json &range) const;

private:
  const Sources &sources() const { return compilation.sources(); }
  FileId self() const { return compilation.tree().id; }
  /// Null for a place that the editor cannot open, such as a bundled library.
  Json location(Span span) const;
  Span importLeadingTo(Span span) const;
  Json diagnostic(const Diagnostic &found) const;
  std::vector<const EditorIndex::Occurrence *>
  occurrencesAt(const Json &position) const;

  std::string uri;
  Compilation compilation;
};

} // namespace subsume::driver
