// The typing rules of typed core. Each compares the type that a term carries
// with those of its parts: nothing is inferred, and there is no subsumption.
#pragma once

#include "ir/verify/Context.h"

namespace subsume::verify {

class TermRules {
public:
  TermRules(Judge &judge, Context &context)
      : judge(judge), types(judge.types), context(context) {}

  void check(const core::Term &term);
  /// Checks the value of a variable that has been declared, and defines it.
  void define(const core::Binding &binding);

private:
  /// Checks a part, and comes back to the place of the whole.
  TypeId typeOf(const core::Term *part);
  std::vector<TypeId> typesOf(core::TermList parts);
  /// The type that the term's rule gives it.
  TypeId conclude(const core::Term &term);

  TypeId lambda(const core::Lambda &term);
  TypeId apply(const core::Apply &term);
  TypeId let(const core::Let &term);
  TypeId letRec(const core::LetRec &term);
  TypeId choose(const core::If &term);
  TypeId match(const core::Case &term);
  TypeId project(const core::Project &term);
  TypeId record(const core::Record &term);
  TypeId field(const core::Field &term);
  TypeId construct(const core::Construct &term);
  TypeId intersect(const core::Intersect &term);
  TypeId typeLambda(const core::TypeLambda &term);
  TypeId typeApply(const core::TypeApply &term);
  TypeId pack(const core::Pack &term);
  TypeId unpack(const core::Unpack &term);
  void trialRun(TypeId binder, CoercionList evidence);

  Judge &judge;
  TypeStore &types;
  Context &context;
};

/// Checks a pattern for a value of type `subject`, and binds its variables.
void checkPattern(Judge &judge, Context &context, const core::Pattern &pattern,
                  TypeId subject);

/// The result type of an operation whose operands have these types.
TypeId resultOf(Judge &judge, const core::Operation &operation,
                TypeList operands);

} // namespace subsume::verify
