#include "frontend/Parser.h"

#include "frontend/Grammar.h"

#include <fmt/core.h>

namespace subsume {
namespace {

std::optional<Diagnostic> refusalOf(const SourceFile &source, FileId id) {
  if (source.tooLong())
    return Diagnostic{
        Severity::Error,
        ErrorClass::Limit,
        {id},
        fmt::format("this file is longer than the limit of {} MiB",
                    maxSourceBytes >> 20)};
  if (source.text().find('\0') != std::string_view::npos)
    return Diagnostic{Severity::Error,
                      ErrorClass::Syntax,
                      {id},
                      "this is a binary file, not source text"};
  return std::nullopt;
}

template <typename Body>
syntax::File parseWith(const Sources &sources, FileId id, Body body) {
  syntax::File file{id};
  const SourceFile &source = sources.file(id);
  if (std::optional<Diagnostic> refusal = refusalOf(source, id)) {
    file.refusal = &file.diagnostics.emplace_back(std::move(*refusal));
    return file;
  }
  syntax::Grammar grammar(file, source.text());
  body(grammar, file);
  return file;
}

} // namespace

syntax::File parseFile(const Sources &sources, FileId file) {
  return parseWith(sources, file, [](auto &grammar, auto &parsed) {
    grammar.calculusLine();
    if (!parsed.refusal)
      grammar.declarations();
  });
}

syntax::File parseClaim(const Sources &sources, FileId file) {
  return parseWith(sources, file,
                   [](auto &grammar, auto &) { grammar.loneClaim(); });
}

syntax::File parseEntry(const Sources &sources, FileId file) {
  return parseWith(sources, file, [](auto &grammar, auto &) {
    if (!grammar.token.startsDeclaration() && !grammar.at(TokenKind::EndOfText))
      grammar.loneExpression();
    grammar.declarations();
  });
}

} // namespace subsume
