// What the passes of the nominal checker share, from one declaration to the
// next.
#pragma once

#include "typecheck/nominal/tree/Annotations.h"
#include "typecheck/nominal/tree/Datatypes.h"
#include "typecheck/nominal/tree/Rules.h"
#include "typecheck/nominal/tree/Tree.h"
#include "typecheck/shared/Wording.h"

namespace subsume::nominal {

/// Exactly one pointer is set.
struct TermName {
  const Local *local = nullptr;
  Global *global = nullptr;
};

class Context {
public:
  Context(Session &session, Rules rules);

  Session &session;
  TypeStore &types;
  const Rules rules;
  /// Holds the trees.
  Arena arena;
  TypeFacts facts;
  Datatypes datatypes;
  Annotations annotations;
  Scope<TermName> terms;
  Scope<Global *> constructors;
  /// With constructor subtyping, a name is one constructor in all files.
  std::unordered_map<Symbol, Global *> overloadable;

  /// Whether going to a later stage rebuilds a value.
  bool coercesStages() const {
    return rules.stagesAreCoercions &&
           session.program.mode == CoercionMode::Naive;
  }
  Global &addGlobal(Global::Kind kind, syntax::Name name);
  /// Sets aside the members that mention a datatype of a file that is not
  /// visible. See Elaborator::hideForeignFacts.
  std::function<void()>
  hideForeignMembers(const std::function<bool(FileId)> &isVisible);
  /// A member whose stages are all written, or inf.
  Member writtenMember(TypeId written);
  /// A copy of a top-level scheme that outlasts the inference that found it.
  StageScheme keep(StageScheme stages);
  /// The variable that stands for a datatype's parameter in its constructors.
  TypeId parameter(size_t index);

  /// The source text, on one line, in backquotes and short.
  std::string quote(Span span) const;
  /// The same for a term, which may be a parameter of a `fun`.
  std::string quote(const Expr &expr) const;
  std::string quote(const Local &local) const;

private:
  std::deque<Global> globals;
  Marks schemeTypes;
  std::vector<TypeId> parameters;
  std::map<std::vector<int64_t>, uint32_t> placements;
};

/// The datatype that a typed pattern names, if it names one.
std::optional<DatatypeId> datatypeNamedBy(Context &context,
                                          const Pattern &pattern);

} // namespace subsume::nominal
