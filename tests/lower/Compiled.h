// A program from its text, for the tests of what runs it.
#pragma once

#include "driver/Pipeline.h"
#include "tests/harness/Catch.h"

namespace subsume {

class Compiled {
public:
  explicit Compiled(std::string text, CoercionMode mode = CoercionMode::Erased)
      : compilation({"test.sub", std::move(text)},
                    {.check = {.coercions = mode}}) {
    const std::vector<Diagnostic> &said = compilation.checked().diagnostics;
    INFO((said.empty() ? "" : said[0].message));
    REQUIRE(compilation.accepted());
  }

  core::Program &program() const { return *compilation.checked().program; }
  const Sources &sources() const { return compilation.sources(); }

private:
  driver::Compilation compilation;
};

} // namespace subsume
