// What strong reduction makes of types and coercions. Most programs lose them
// by erasure. Where the result depends on them, a coercion unfolds into a term,
// one rule at a time, and evidence is passed as ordinary functions.
#pragma once

#include "ir/core/Program.h"
#include "ir/core/Unreached.h"

namespace subsume::reduce {

class Casts {
public:
  /// `unreached` is null if the program leaves nothing out.
  Casts(core::Program &program, const core::Unreached *unreached);

  /// What a form that only concerns types stands for; null for any other form.
  const core::Term *plainForm(const core::Term &term);
  const core::Pattern &asWritten(const core::Pattern *pattern) const;

  /// A term in which `value` stands for the value to convert.
  struct Cast {
    core::VariableId value;
    const core::Term *body;
  };
  Cast whole(CoercionId coercion);
  /// The same, with the coercion's first rule unfolded. Not for a Select.
  Cast oneStep(CoercionId coercion);
  /// Whether that rule is stuck on a variable.
  static bool looksAtValue(const Coercion &coercion);

private:
  const core::Term *withEvidence(const core::Term &term);
  const core::Term *flattened(const core::Intersect &term);
  const core::Term *unfold(const Coercion &coercion, const core::Term *value);
  const core::Term *topLike(TypeId type);
  const core::Term *makeTopLike(TypeId type);

  core::VariableId fresh();
  core::VariableId variableOf(EvidenceId evidence);
  const core::Term *coerce(CoercionId coercion, const core::Term *value);
  const core::Term *call(const core::Term *function,
                         const core::Term *argument);
  const core::Term *abstract(EvidenceList evidence, const core::Term *body);
  const core::Term *supply(const core::Term *function, CoercionList evidence);

  core::Program &program;
  const core::Unreached *unreached;
  bool keepsCoercions;
  std::unordered_map<const core::Term *, const core::Term *> plainForms;
  std::unordered_map<CoercionId, Cast> unfolded;
  std::unordered_map<TypeId, const core::Term *> topLikeTerms;
  std::unordered_map<EvidenceId, core::VariableId> evidenceVariables;
};

} // namespace subsume::reduce
