// `check` and `ask`. Free names in a claim are rigid. `typeof(e)` first checks
// `def it = e`. Without constructor subtyping it then stands for some one type
// of `it`, and with it for all of them.
#pragma once

#include "typecheck/nominal/Passes.h"
#include "typecheck/nominal/emit/Output.h"

namespace subsume::nominal {

ClaimAnswer decideClaim(Context &context, const Passes &passes, Output &output,
                        const syntax::RelationClaim &claim, Detail detail);
std::vector<std::string> describeOperand(Context &context, const Passes &passes,
                                         Output &output,
                                         const syntax::Operand &operand);

/// A side of a claim: `typeof(e)` with the name `it`, or else written types.
struct Side {
  Span span;
  Expr *term = nullptr;
  const Global *it = nullptr;
  std::vector<Annotations::Part> parts;
};

/// A claim whose terms have been checked, and whose types are not resolved yet.
struct OpenClaim {
  Context &context;
  const Passes &passes;
  const syntax::RelationClaim &written;
  Detail detail;
  Side left, right;

  bool isEquality() const {
    return written.relation == syntax::Relation::Equal;
  }
  using IsBelow =
      std::function<ClaimAnswer(const Side &sub, const Side &super)>;
  /// Asks one way, or for an equality both.
  ClaimAnswer relate(const IsBelow &isBelow) const;
  ClaimAnswer refuted(std::string conclusion,
                      std::vector<std::string> reasons) const;
};

/// Whether it holds for some instance of each `typeof`.
ClaimAnswer decideForSomeType(OpenClaim &claim);
/// Whether the lower side gives each type that the upper stands for. This is in
/// ClaimsWithHeads.cpp.
ClaimAnswer decideForAllTypes(OpenClaim &claim);

} // namespace subsume::nominal
