// A name that is declared again leaves two types that print alike, and so a
// message such as "`L` is not a subtype of `L`". This finds them among the
// types of any message, so that no message has to look for itself.
#pragma once

#include "ir/core/Types.h"
#include "source/Diagnostic.h"

namespace subsume {

class Namesakes {
public:
  explicit Namesakes(const TypeStore &types) : types(types) {}

  /// The message that is being worded may show `type`, or its parts.
  void mention(TypeId type) { mentioned.push_back(type); }
  void forget() { mentioned.clear(); }

  /// Adds a line if the message repeats a name that has two meanings in the
  /// types that were mentioned, and does not say so. Then forgets those.
  void explain(std::vector<std::string> &lines);
  void explain(Diagnostic &diagnostic);

private:
  const TypeStore &types;
  std::vector<TypeId> mentioned;
};

/// The line itself, for a `text` in backquotes.
std::string bothWritten(std::string_view text);

} // namespace subsume
