// The checker's entry point: a parsed file to typed core, with all that there
// is to say about it.
#pragma once

#include "frontend/Parser.h"
#include "typecheck/ImportSource.h"
#include "typecheck/Report.h"
#include "typecheck/shared/Session.h"

namespace subsume {

/// The options name a calculus or an algorithm that does not exist, or an
/// algorithm that the file's calculus lacks. This is an error of usage.
struct OptionError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct CheckResult {
  /// Null if the file names no calculus that exists.
  const Calculus *calculus = nullptr;
  /// Null if there was an error. Call core::dropAssumptions() before running.
  std::unique_ptr<core::Program> program;
  /// Errors and warnings, in order.
  std::vector<Diagnostic> diagnostics;
  std::vector<Report> reports;
  std::vector<Session::Trace> traces;
  EditorIndex index;
};

/// Checks `decls` as the declarations of `file`. Imported files are added to
/// `sources`. The result does not refer to the syntax tree.
///
/// A program is elaborated for one mode. The reference interpreter wants the
/// default one, and whoever shows or verifies coercions wants them derived.
CheckResult checkProgram(Sources &sources, const syntax::File &file,
                         std::span<const syntax::Decl *const> decls,
                         ImportSource &imports, const CheckOptions &options);

/// Checks a program a part at a time, for an interactive session. It refers to
/// the syntax of each part. With more than one, the mode must be the default,
/// since an elaborator that derives coercions may drop what is not yet used.
class Checker {
public:
  using Decls = std::span<const syntax::Decl *const>;

  /// The program runs by `semantics`, as changed by the libraries that
  /// `foreseen` import. Throws an OptionError.
  Checker(Sources &sources, const syntax::File &file, const Calculus &calculus,
          const Semantics &semantics, Decls foreseen, ImportSource &imports,
          const CheckOptions &options);
  ~Checker();

  /// False if `decls` import a library that changes how the program runs.
  bool canTake(Decls decls);
  /// Tells whether `decls` are accepted after the parts so far. Fills `result`
  /// with what there is to say of them, but not with the program.
  bool check(Decls decls, CheckResult &result);
  /// Takes back the latest part, as must be done if it was not accepted.
  void undo();

  /// Complete after each part that is accepted.
  core::Program &program();
  /// The first of its items that the latest part made.
  size_t firstNewItem() const;
  /// Ends the use of the checker.
  std::unique_ptr<core::Program> takeProgram();

private:
  struct State;
  std::unique_ptr<State> state;
};

} // namespace subsume
