// Random programs, with the interpreter as the oracle for both modes of
// compiled code and for strong reduction.
#include "tests/checked/Checked.h"
#include "tests/command/Command.h"
#include "tests/fcc/RandomPrograms.h"
#include "tests/harness/Catch.h"

#include <fmt/core.h>

namespace subsume::fcc {
namespace {

Checked::Run interpreted(const std::string &source) {
  Checked checked(source);
  INFO(source << checked.messages());
  REQUIRE(checked.accepted());
  return checked.run();
}

/// The lines that the program printed, without that of a run-time error.
std::string printed(std::string text) {
  size_t error = text.find("runtime error");
  if (error != std::string::npos)
    text.erase(text.rfind('\n', error) + 1);
  return text;
}

} // namespace

TEST_CASE("both modes print the same, and stop alike") {
  RandomPrograms programs(formersOfFcc(true), 7);
  const std::string prelude(RandomPrograms::prelude);
  for (unsigned round = 0; round < 6; ++round) {
    // Terms that give a string, and last one that fails.
    std::string source = prelude, failing;
    for (unsigned count = 0; count < 10 || failing.empty();) {
      std::string line = "print " + programs.observation(6 + round) + "\n";
      if (interpreted(prelude + line).status != 0) {
        failing = line;
      } else {
        source += line;
        ++count;
      }
    }
    source += failing;
    Checked::Run expected = interpreted(source);
    for (const char *mode : {"erased", "explicit"}) {
      INFO(mode << "\n" << source);
      Outcome outcome = subsumeOn(
          source, fmt::format("run -O0 --verify --coercions {}", mode));
      REQUIRE(outcome.status == 3);
      REQUIRE(printed(outcome.text) == printed(expected.output));
    }
  }
}

// A destructor on the wrong constructor would leave a stuck term in place of
// the string (Theorem 29). With no `mu`, there is a normal form (Theorem 30).
TEST_CASE("strong reduction ends, with the string that is printed") {
  Formers formers = formersOfFcc(true);
  formers.mu = false;
  RandomPrograms programs(formers, 8);
  unsigned compared = 0;
  for (unsigned round = 0; round < 200; ++round) {
    std::string term = programs.observation(5 + round % 8);
    Checked checked("calculus fcc\nassume stop : Unit -> Bot\nask normal " +
                    term);
    INFO(term << "\n" << checked.messages());
    REQUIRE(checked.accepted());
    Checked::Run run =
        interpreted(std::string(RandomPrograms::prelude) + "print " + term);
    if (run.status != 0)
      continue;
    ++compared;
    run.output.pop_back();
    REQUIRE(checked.result.reports[0].lines ==
            std::vector{"\"" + run.output + "\""});
  }
  CHECK(compared > 50);
}

} // namespace subsume::fcc
