// Gives each file names of its own: the built-ins, what it imports and what it
// declares. A file is checked once, and whoever imports it is then given the
// bindings that it made, after those of its imports that are new there.
#pragma once

#include "typecheck/shared/Session.h"

#include <unordered_set>

namespace subsume {

class FileScopes {
public:
  /// What is bound in the session's scopes now is built in.
  explicit FileScopes(Session &session);

  /// Runs `check` on an imported file, with the importers' names hidden, and
  /// keeps what it binds. `site` is the import that asked for it.
  void checkApart(FileId file, Span site, const std::function<void()> &check);
  /// Brings a checked file's names into the file at hand, unless they are
  /// there.
  void import(FileId file);
  bool sees(FileId file) const { return current->visible.contains(file); }

  /// Whether a name that the file at hand lacks may mean its importer's, with a
  /// warning. Whenever it could but may not, `missedAName` is set.
  bool borrows = false, missedAName = false;

private:
  /// The size of each scope.
  using Marks = std::vector<size_t>;
  struct Import {
    FileId file;
    Marks before, after;
  };
  struct OpenFile {
    Span site;
    Marks start;
    std::vector<Import> imports;
    std::unordered_set<FileId> visible;
    std::set<std::pair<const ScopeBase *, Symbol>> borrowed;
  };

  Marks marks() const;
  void makeCurrent(OpenFile &file);
  std::vector<std::function<void()>> exportsOf(const OpenFile &file);
  void bindExports(FileId file);
  bool mayBorrow(const ScopeBase &scope, syntax::Name name);

  Session &session;
  /// The main file, and each that has been imported. Undo actions point here.
  std::deque<OpenFile> files;
  OpenFile *current;
  /// The steps that bind a checked file's names, in order.
  std::unordered_map<FileId, std::vector<std::function<void()>>> exports;
};

} // namespace subsume
