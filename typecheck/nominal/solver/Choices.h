// Which parameter of each function of a recursive group decreases. A call ties
// the callee's choice to the caller's, so the product of the options is never
// enumerated.
#pragma once

#include "typecheck/nominal/solver/Solver.h"
#include "typecheck/nominal/tree/Context.h"

namespace subsume::nominal {

/// For each function, the index of a parameter.
using Choice = std::vector<uint32_t>;
/// For each function, the parameters that it may choose.
using Options = std::vector<Values>;

/// If `callee` chooses `param`, then `caller` must choose one of `allowed`.
struct Demand {
  uint32_t callee, param, caller;
  Values allowed;
};

/// Visits the choices that meet the demands, leftmost first, until `visit`
/// gives true.
void forEachChoice(const Options &options, const std::vector<Demand> &demands,
                   const std::function<bool(const Choice &)> &visit);

/// The choices among which to look for the one to report: all of them if they
/// are few, and otherwise those that take the k-th option of every function.
std::vector<Choice> choicesToReport(const Options &options);

/// The error for a function that has no parameter to choose.
[[noreturn]] void rejectWithoutChoice(Context &context, const Binding &binding);

/// "`f` may not terminate: ..", at `span`, with a note on the parameter tried.
Diagnostic terminationError(Context &context, const Local &function, Span span,
                            const std::string &reason, const Local &tried);

/// "the parameter `x`", or for a `fun` "parameter 2".
std::string describeParam(const Context &context, const Local &param);

} // namespace subsume::nominal
