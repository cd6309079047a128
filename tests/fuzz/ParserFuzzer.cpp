// Any bytes parse, as a file, a claim or an entry of a session: into
// declarations that lie in order within the text, and errors that can be shown.

#include "frontend/Parser.h"
#include "tests/fuzz/Fuzzer.h"

#include <algorithm>

using namespace subsume;

namespace {

using Parse = syntax::File (*)(const Sources &, FileId);

std::vector<syntax::DeclKind> declarationsOf(std::string bytes, Parse parse) {
  Sources sources;
  FileId id = sources.add("main.sub", std::move(bytes));
  syntax::File file = parse(sources, id);
  for (const Diagnostic &diagnostic : file.diagnostics)
    requireShort(sources, diagnostic);

  std::vector<syntax::DeclKind> kinds;
  uint32_t reached = 0;
  for (const syntax::Decl *decl : file.decls) {
    invariant(reached <= decl->span.begin &&
                  decl->span.begin <= decl->span.end &&
                  decl->span.end <= sources.file(id).text().size(),
              "a declaration is out of place");
    reached = decl->span.begin;
    kinds.push_back(decl->kind);
  }
  return kinds;
}

std::string asSavedOnWindows(std::string_view ascii) {
  std::string saved = "\xFF\xFE";
  for (char character : ascii) {
    if (character == '\n')
      saved += {'\r', '\0'};
    saved += {character, '\0'};
  }
  return saved;
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char *data, size_t size) {
  limitStack();
  std::string bytes(data, size);
  declarationsOf(bytes, parseClaim);
  declarationsOf(bytes, parseEntry);
  std::vector<syntax::DeclKind> kinds = declarationsOf(bytes, parseFile);
  if (std::all_of(bytes.begin(), bytes.end(), [](char character) {
        return character == '\n' || (character >= ' ' && character <= '~');
      }))
    invariant(kinds == declarationsOf(asSavedOnWindows(bytes), parseFile),
              "the encoding changes how a file reads");
  return 0;
}
