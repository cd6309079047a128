// Source text to syntax tree. Parsing never throws: what does not parse becomes
// an InvalidDecl, and parsing goes on at the next declaration.
#pragma once

#include "frontend/Syntax.h"
#include "support/Arena.h"

#include <deque>

namespace subsume {

namespace syntax {

/// Owns its nodes, which stay where they are when it is moved.
struct File {
  FileId id = FileId::None;
  /// The name after `calculus`; the parser does not know which names exist.
  /// If the line is missing, this is empty and placed where it should be.
  Name calculus;
  /// Set if the text is no program at all (binary, too long, or a broken
  /// `calculus` line). There are no declarations then.
  const Diagnostic *refusal = nullptr;
  std::vector<const Decl *> decls;
  /// Whether the text ended too soon, so that more of it might mend an error.
  bool unfinished = false;

  Arena arena;
  std::deque<Diagnostic> diagnostics;
};

} // namespace syntax

/// Deeper nesting is an error of class `limit`.
constexpr uint32_t maxNesting = 1'000'000;

syntax::File parseFile(const Sources &sources, FileId file);

/// The whole text is one claim. Gives one AskClaimDecl, or one InvalidDecl.
syntax::File parseClaim(const Sources &sources, FileId file);

/// An entry of an interactive session: declarations with no `calculus` line,
/// or a bare expression, which becomes a PrintDecl with the expression's span.
syntax::File parseEntry(const Sources &sources, FileId file);

} // namespace subsume
