// The translation of typings into System F with tuples (Pierce 5.3.3).
//
// An intersection is a tuple of delayed components, and a quantifier takes the
// coercion of its bound. The representation follows each type as it is written,
// so every simplification is a coercion too.
//
// The code is as small as the graph of typings. An alternative that
// simplification dropped has none, and a typing that is used twice becomes one
// function of its free variables, bound just outside the outermost `for`.
#pragma once

#include "typecheck/pierce/Synthesis.h"

namespace subsume::pierce {

class Translation {
public:
  Translation(Session &session, FmeetTypes &fmeet)
      : program(session.program), types(session.types), fmeet(fmeet),
        level(fmeet.scopeLevel) {}

  /// A term of exactly the typing's type.
  const core::Term *translate(const Typing &typing);
  /// The bindings of a LetRec.
  std::vector<core::Binding> translateGroup(const Typing &typing);
  const core::Term *coerce(const core::Term *term, TypeId target);

private:
  struct Shared {
    uint32_t uses = 0;
    std::optional<core::VariableId> function;
    std::vector<TypeId> typeParams;
  };
  /// An outermost `for`, and the functions that the typings in it share.
  struct Region {
    /// Type variables above this level are bound inside it.
    uint32_t level;
    std::unordered_map<const Typing *, Shared> typings;
    std::vector<core::Binding> functions;
  };

  const core::Term *byRule(const Typing &typing);
  const core::Term *lambda(const Typing &typing);
  const core::Term *typeLambda(const Typing &typing);
  const core::Term *alternatives(const Typing &typing);
  const core::Term *application(const Typing &typing);
  const core::Term *letRec(const Typing &typing);
  const core::Term *conditional(const Typing &typing);
  const core::Term *operation(const Typing &typing);

  const core::Term *outermostFor(const Typing &typing);
  void countUses(const Typing &typing);
  void defineShared(const Typing &typing, Shared &shared);
  const core::Term *callShared(const Typing &typing, Shared &shared);
  std::vector<TypeId> typeVariablesOf(TypeList context) const;

  /// A value of type Top, for a phrase that never runs.
  const core::Term *nothing(Span span);
  /// The components, simplified as `typing` is.
  const core::Term *gather(const Typing &typing,
                           std::vector<const core::Term *> components);
  const core::Term *applyFit(Span span, const core::Term *function,
                             const Fit &fit, const core::Term *argument);
  const core::Term *instantiate(Span span, const core::Term *function,
                                TypeId argument, CoercionId evidence);

  core::Program &program;
  TypeStore &types;
  FmeetTypes &fmeet;
  /// The highest level of a type variable in scope, outside a region.
  uint32_t level;
  std::optional<Region> region;
};

/// `/\variable. body`
const core::Term *abstractType(core::Program &program, BoundEvidence &evidence,
                               Span span, TypeId variable,
                               const core::Term *body);
/// The tuple of two or more delayed components, or else the one.
const core::Term *intersectTerms(core::Program &program, Span span,
                                 const std::vector<const core::Term *> &parts);
/// For an argument of exactly the function's domain.
const core::Term *applyTerm(core::Program &program, Span span,
                            const core::Term *function,
                            const core::Term *argument);

} // namespace subsume::pierce
