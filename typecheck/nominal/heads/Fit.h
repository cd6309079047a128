// fit(p, T): what a pattern makes of a type (Frade, definition 9.3.9, and 7.3.2
// for typed patterns). It looks only at the heads that the pattern tests, and
// goes as far as those are known.
#pragma once

#include "typecheck/nominal/heads/HeadTypes.h"

namespace subsume::nominal {

class Fit {
public:
  Fit(HeadTypes &heads, const Pattern &pattern, const Marked *type);

  struct Part {
    const Pattern *pattern;
    const Marked *type;
    /// Whether it is a typed pattern that tests its value's constructor.
    bool narrows = false;
  };
  /// The parts that were reached, in preorder.
  std::vector<Part> parts;
  /// Those that wait for a head, and those that no value of their type matches.
  std::vector<Part> waiting, dead;
  /// Typed patterns that a test of the outermost constructor cannot decide.
  std::vector<Part> undecidable;
  /// What the annotations demand: `type <: bound`.
  struct Bound {
    const Pattern *pattern;
    const Marked *type, *bound;
  };
  std::vector<Bound> bounds;

private:
  void visit(const Pattern &pattern, const Marked *type);
  void visitTyped(const Pattern &pattern, const Marked *type, DatatypeId head);

  HeadTypes &heads;
  const Datatypes &datatypes;
};

/// The datatypes against which a constructor or a typed pattern may stand in a
/// `case`: those that it can match, and those of the family, where it is dead.
DatatypeSet relativesOf(Context &context, const Pattern &pattern);

} // namespace subsume::nominal
