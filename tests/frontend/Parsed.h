// A parsed text with its sources, and questions that the tests ask of it.
#pragma once

#include "frontend/Parser.h"
#include "tests/harness/Catch.h"

namespace subsume::test {

struct Parsed {
  explicit Parsed(std::string bytes)
      : file(parseFile(sources, sources.add("t.sub", std::move(bytes)))) {}

  template <typename Form> const Form &only() const {
    REQUIRE(errors().empty());
    REQUIRE(file.decls.size() == 1);
    return file.decls[0]->as<Form>();
  }

  /// One line for each error: its place and its message.
  std::string errors() const {
    std::string lines;
    for (const Diagnostic &error : file.diagnostics)
      lines += sources.location(error.span) + ": " + error.message + "\n";
    return lines;
  }

  std::string text(Span span) const { return std::string(sources.text(span)); }

  Sources sources;
  syntax::File file;
};

inline std::string repeated(std::string_view text, size_t count) {
  std::string all;
  while (count-- > 0)
    all += text;
  return all;
}

} // namespace subsume::test
