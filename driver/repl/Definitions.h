// What a session has defined. It is kept as syntax, and an entry is checked as
// the end of a program that starts with it, so the checker needs no notion of a
// session. Only the definitions that the entry uses are evaluated again.
#pragma once

#include "driver/Options.h"
#include "typecheck/Checker.h"

namespace subsume::driver {

class Definitions {
public:
  explicit Definitions(Options options);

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

  syntax::File *parse(std::string text);
  /// Checks and runs `added` after the definitions, and reports on them alone.
  bool attempt(const syntax::File &entry, const Decls &added,
               bool showsTypeWithValue);
  int evaluate(const syntax::File &entry, const Decls &added,
               bool showsTypeWithValue);

  Options options;
  Sources sources;
  std::deque<syntax::File> entries;
  Decls kept;
};

} // namespace subsume::driver
