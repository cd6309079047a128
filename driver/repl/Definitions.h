// What a session has defined. The checker's state and the values are kept from
// entry to entry, so an entry costs what it would cost alone. So is the syntax,
// from which the rest is made again if it is lost: when Ctrl-C cuts the checker
// short, or a library changes how the whole program runs.
#pragma once

#include "driver/Options.h"
#include "driver/repl/KeptImports.h"

#include <functional>
#include <sstream>

namespace subsume::driver {

/// What checks or runs anything may throw Interrupted, and then adds nothing.
class Definitions {
public:
  explicit Definitions(Options options);
  ~Definitions();

  const std::string &calculus() const { return options.check.calculus; }
  /// Forgets everything.
  void restart(std::string_view newCalculus);

  /// Declarations, each of which is kept if it succeeds; or an expression.
  void enter(std::string text);
  void showType(std::string expression);
  /// Keeps the file's definitions, or, after an error, none of them. A file of
  /// another calculus starts the session again, unless `calculusIsFixed`.
  bool load(const std::string &path, bool calculusIsFixed);

  std::vector<std::string> names() const;

private:
  using Decls = std::vector<const syntax::Decl *>;
  /// A declaration that was entered, or those of a file that was loaded.
  struct Step {
    const syntax::File *file;
    Decls decls;
    /// For KeptImports.
    size_t number;
    /// The identity of the file, if it was loaded.
    std::string origin;

    bool isLoad() const { return !origin.empty(); }
  };
  /// What checking and running some steps has made.
  struct State;

  syntax::File *parse(std::string text);
  /// Checks and runs `added` after the definitions, and reports on it.
  void attempt(const syntax::File &entry, Decls added, bool showsTypeWithValue);
  bool run(const Step &step, const CheckResult &result,
           bool showsTypeWithValue);

  /// Checks `step` after the kept ones, and keeps it if `confirm` then agrees.
  bool append(const Step &step, CheckResult &result,
              const std::function<bool()> &confirm);
  /// For a file whose new version cannot stand beside the old one.
  bool reload(const Step &step, CheckResult &result);
  bool startWith(const Step &step, const std::string &newCalculus,
                 CheckResult &result);

  /// Makes `current` from the kept steps, ready for the libraries of
  /// `foreseen`.
  bool replay(const Step &next, const Decls &foreseen, CheckResult &result);
  /// If an exception cuts it short, `state` is lost.
  bool check(std::unique_ptr<State> &state, const Step &step, bool seesEdits,
             CheckResult &result);
  void keep(Step step);

  Options options;
  Sources sources;
  std::deque<syntax::File> entries;
  KeptImports imports;
  std::istringstream noInput;
  std::ostringstream printed;
  std::vector<Step> kept;
  /// The calculus's, as the libraries of the kept steps have changed it.
  Semantics semantics;
  /// Null until it is needed.
  std::unique_ptr<State> current;
};

} // namespace subsume::driver
