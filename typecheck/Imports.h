// Finds, reads and parses the files that a program imports, each once.
#pragma once

#include "frontend/Parser.h"
#include "typecheck/ImportSource.h"
#include "typecheck/shared/Calculus.h"

#include <map>

namespace subsume {

struct Module {
  syntax::File file;
  /// Null unless it is a bundled library.
  const Library *library = nullptr;
  enum class State : uint8_t { Unchecked, Checking, Checked };
  State state = State::Unchecked;
};

class Imports {
public:
  Imports(Sources &sources, ImportSource &source, const Calculus &calculus,
          const syntax::File &mainFile);

  /// The module that `decl` names, or an error of class `import`.
  Module &load(const syntax::ImportDecl &decl);

  /// The bundled libraries that `decls` import, directly or not. They change
  /// how the whole program runs, so they are looked for before it is checked.
  std::vector<const Library *>
  librariesOf(std::span<const syntax::Decl *const> decls);

private:
  Module &loadLibrary(syntax::Name name);
  Module &loadFile(syntax::Name path);
  Module &add(const std::string &identity, std::string name, std::string bytes);

  Sources &sources;
  ImportSource &source;
  const Calculus &calculus;
  const syntax::File &mainFile;
  std::map<std::string, Module> modules;
};

} // namespace subsume
