// A checked program with its proofs, which a test may damage before it asks the
// verifier.
#pragma once

#include "ir/verify/Verify.h"
#include "tests/checked/Checked.h"
#include "tests/harness/Catch.h"

namespace subsume {

struct Verified {
  explicit Verified(std::string text,
                    CoercionMode mode = CoercionMode::Explicit)
      : checked(std::move(text), {.coercions = mode, .keepsProofs = true}),
        program(acceptedProgram()), types(program.types),
        coercions(program.coercions) {
    REQUIRE(fault().empty());
  }

  /// The verifier's reason for refusing the program, or nothing.
  std::string fault() {
    auto found = verify::findFault(program, checked.result.calculus->logic);
    return found ? found->reason : "";
  }

  void requireFault(std::string_view part) {
    std::string reason = fault();
    INFO("the verifier says: " << reason);
    REQUIRE(reason.find(part) != std::string::npos);
  }

  const core::Binding &binding(std::string_view name) {
    for (const core::Item &item : program.items)
      for (const core::Binding &candidate : item.bindings)
        if (program[candidate.variable].name.text() == name)
          return candidate;
    internalError("a test names no definition");
  }
  TypeId typeOf(std::string_view name) {
    return program[binding(name).variable].type;
  }

  Checked checked;
  core::Program &program;
  TypeStore &types;
  CoercionStore &coercions;

private:
  core::Program &acceptedProgram() const {
    INFO(checked.messages());
    REQUIRE(checked.accepted());
    return *checked.result.program;
  }
};

/// The program's nodes are its own, and constant only to its readers.
template <typename Node> Node &writable(const Node &node) {
  return const_cast<Node &>(node);
}

} // namespace subsume
