#include "typecheck/Imports.h"

#include "typecheck/Calculi.h"

#include <fmt/ranges.h>
#include <unordered_set>

namespace subsume {
namespace {

[[noreturn]] void rejectLibrary(const Calculus &calculus, syntax::Name name) {
  std::string_view text = name.symbol.text();
  std::vector<std::string> others;
  for (const Calculus &other : calculi())
    if (findNamed(other.libraries, text))
      others.push_back(backquoted(other.name));
  if (!others.empty())
    reject(
        ErrorClass::Import, name.span,
        fmt::format("calculus `{}` has no library `{}`", calculus.name, text),
        {{fmt::format("available in {}", fmt::join(others, ", "))}});
  reject(ErrorClass::Import, name.span,
         fmt::format("there is no library {}", backquoted(text)),
         {{"a file is imported by its path, in quotes: `import \"lib.sub\"`"}});
}

} // namespace

Imports::Imports(Sources &sources, ImportSource &source,
                 const Calculus &calculus, const syntax::File &mainFile)
    : sources(sources), source(source), calculus(calculus), mainFile(mainFile) {
  modules["file " + source.identityOf(sources.file(mainFile.id))].state =
      Module::State::Checking;
}

Module &Imports::add(const std::string &identity, std::string name,
                     std::string bytes) {
  Module &module = modules[identity];
  module.file =
      parseFile(sources, sources.add(std::move(name), std::move(bytes)));
  return module;
}

Module &Imports::load(const syntax::ImportDecl &decl) {
  return decl.isPath ? loadFile(decl.target) : loadLibrary(decl.target);
}

Module &Imports::loadLibrary(syntax::Name name) {
  const Library *library = findNamed(calculus.libraries, name.symbol.text());
  if (!library)
    rejectLibrary(calculus, name);
  std::string identity = fmt::format("library {}", library->name);
  if (auto known = modules.find(identity); known != modules.end())
    return known->second;
  Module &module = add(identity, fmt::format("<{}>", library->name),
                       source.library(library->name));
  module.library = library;
  return module;
}

Module &Imports::loadFile(syntax::Name path) {
  std::string shown = backquoted(path.symbol.text());
  auto found = source.file(sources.file(path.span.file), path.symbol.text());
  if (const auto *why = std::get_if<std::string>(&found))
    reject(ErrorClass::Import, path.span,
           fmt::format("cannot import {}: {}", shown, *why));
  auto &file = std::get<ImportSource::Found>(found);
  std::string identity = "file " + file.identity;
  auto known = modules.find(identity);
  Module &module = known != modules.end() ? known->second
                                          : add(identity, std::move(file.name),
                                                std::move(file.bytes));
  if (module.state != Module::State::Unchecked)
    return module;

  if (const Diagnostic *refusal = module.file.refusal)
    reject(ErrorClass::Import, path.span,
           fmt::format("cannot import {}", shown),
           {{refusal->message, refusal->span}});
  // Under `--calculus`, a file still imports those of the one that it names.
  Symbol written = module.file.calculus.symbol;
  if (written.text() != calculus.name &&
      (written.empty() || written != mainFile.calculus.symbol))
    reject(ErrorClass::Import, path.span,
           written.empty()
               ? fmt::format("{} does not start with `calculus {}`", shown,
                             calculus.name)
               : fmt::format("{} is in calculus {}, and this file in `{}`",
                             shown, backquoted(written.text()), calculus.name));
  return module;
}

std::vector<const Library *>
Imports::librariesOf(std::span<const syntax::Decl *const> decls) {
  std::vector<const Library *> libraries;
  std::unordered_set<const Module *> seen;
  std::vector<const syntax::Decl *> pending(decls.rbegin(), decls.rend());
  while (!pending.empty()) {
    const syntax::Decl &decl = *pending.back();
    pending.pop_back();
    if (!decl.is<syntax::ImportDecl>())
      continue;
    try {
      const Module &module = load(decl.as<syntax::ImportDecl>());
      if (!seen.insert(&module).second)
        continue;
      if (module.library)
        libraries.push_back(module.library);
      pending.insert(pending.end(), module.file.decls.rbegin(),
                     module.file.decls.rend());
    } catch (const CompileError &) {
      // It is reported, in its turn, when the declaration is checked.
      continue;
    }
  }
  return libraries;
}

} // namespace subsume
