#include "typecheck/FileScopes.h"

#include "support/DeepStack.h"
#include "support/Finally.h"

#include <fmt/core.h>

namespace subsume {

FileScopes::FileScopes(Session &session)
    : session(session), files(1), current(&files.back()) {
  current->start.resize(session.trackedScopes().size());
  for (ScopeBase *scope : session.trackedScopes())
    scope->sealBuiltins(
        [this, scope](syntax::Name name) { return mayBorrow(*scope, name); });
}

FileScopes::Marks FileScopes::marks() const {
  Marks sizes;
  for (const ScopeBase *scope : session.trackedScopes())
    sizes.push_back(scope->size());
  return sizes;
}

void FileScopes::makeCurrent(OpenFile &file) {
  current = &file;
  for (size_t n = 0; n < file.start.size(); ++n)
    session.trackedScopes()[n]->hideOldest(file.start[n]);
}

void FileScopes::checkApart(FileId file, Span site,
                            const std::function<void()> &check) {
  OpenFile &importer = *current;
  OpenFile &opened = files.emplace_back(
      OpenFile{.site = site, .start = marks(), .visible = {file}});
  makeCurrent(opened);
  Finally leaving([&] { makeCurrent(importer); });
  check();
  exports[file] = exportsOf(opened);
  for (size_t n = 0; n < opened.start.size(); ++n)
    session.trackedScopes()[n]->truncate(opened.start[n]);
  opened.visible.clear();
}

/// The file's own bindings are those between its imports.
std::vector<std::function<void()>> FileScopes::exportsOf(const OpenFile &file) {
  std::vector<std::function<void()>> steps;
  auto keep = [&](const Marks &first, const Marks &last) {
    for (size_t n = 0; n < first.size(); ++n)
      if (first[n] < last[n])
        steps.push_back(
            session.trackedScopes()[n]->replayOf(first[n], last[n]));
  };
  const Marks *first = &file.start;
  for (const Import &import : file.imports) {
    keep(*first, import.before);
    steps.emplace_back([this, id = import.file] { bindExports(id); });
    first = &import.after;
  }
  keep(*first, marks());
  return steps;
}

void FileScopes::import(FileId file) {
  Marks before = marks();
  bindExports(file);
  current->imports.push_back({file, std::move(before), marks()});
  session.onRollback([importer = current] { importer->imports.pop_back(); });
}

void FileScopes::bindExports(FileId file) {
  checkStackDepth();
  if (!current->visible.insert(file).second)
    return;
  session.onRollback(
      [importer = current, file] { importer->visible.erase(file); });
  for (const std::function<void()> &step : exports.at(file))
    step();
}

bool FileScopes::mayBorrow(const ScopeBase &scope, syntax::Name name) {
  if (session.inBundledLibrary)
    return false;
  if (!borrows) {
    missedAName = true;
    return false;
  }
  std::pair key(&scope, name.symbol);
  if (!current->borrowed.insert(key).second)
    return true;
  session.onRollback([file = current, key] { file->borrowed.erase(key); });
  session.warn(ErrorClass::Scope, name.span,
               fmt::format("this file neither declares nor imports {}, so it "
                           "is taken from the file that imports this one",
                           backquoted(name.symbol.text())),
               {{"declare it here, or import the file that does"},
                {"imported here", current->site}});
  return true;
}

} // namespace subsume
