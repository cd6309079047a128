#include "typecheck/pierce/Erasure.h"

#include "support/DeepStack.h"

namespace subsume::pierce {

using core::Term;

namespace {

/// A variable that has had several types gets none.
core::VariableId declareErased(core::Program &program, Binder &binder) {
  return declareVariable(program, binder,
                         binder.varies ? topType : binder.type);
}

const Term *eraseCompound(core::Program &program, const Phrase &phrase) {
  std::vector<const Term *> parts;
  for (const Phrase *part : phrase.parts)
    parts.push_back(erase(program, *part));
  Span span = phrase.span;
  TypeId type = phrase.commonType;
  if (phrase.kind == PhraseKind::Apply)
    return program.make(core::Apply{{span, type}, parts[0], parts[1]});
  if (phrase.kind == PhraseKind::If)
    return program.make(core::If{{span, type}, parts[0], parts[1], parts[2]});
  // An operator with no typing never runs.
  core::OperandKind unused = phrase.op == syntax::Operator::Concat
                                 ? core::OperandKind::String
                                 : core::OperandKind::Int;
  return operatorTerm(program, phrase, phrase.operandKind.value_or(unused),
                      type, parts);
}

} // namespace

core::VariableId declareVariable(core::Program &program, Binder &binder,
                                 TypeId type) {
  return binder.variable =
             program.declare({binder.name.symbol, type, binder.name.span});
}

const Term *variableTerm(core::Program &program, const Phrase &variable) {
  const Binder &binder = *variable.binders[0];
  return binder.builtin
             ? core::builtinFunction(program, variable.span, *binder.builtin)
             : program.reference(variable.span, binder.variable);
}

const Term *operatorTerm(core::Program &program, const Phrase &phrase,
                         core::OperandKind kind, TypeId type,
                         const std::vector<const Term *> &operands) {
  if (!isConnective(phrase))
    return program.make(core::Operation{{phrase.operatorSpan, type},
                                        primitiveOf(phrase),
                                        kind,
                                        program.list(operands)});
  bool isOr = phrase.op == syntax::Operator::Or;
  const Term *decided = program.literal(phrase.operatorSpan, isOr);
  return program.make(core::If{{phrase.span, type},
                               operands[0],
                               isOr ? decided : operands[1],
                               isOr ? operands[1] : decided});
}

std::vector<core::Binding> eraseGroup(core::Program &program,
                                      const Phrase &group) {
  std::vector<core::Binding> bindings;
  for (Binder *binder : group.binders)
    bindings.push_back({declareErased(program, *binder), nullptr});
  for (size_t i = 0; i < bindings.size(); ++i)
    bindings[i].value = erase(program, *group.parts[i]);
  return bindings;
}

const Term *erase(core::Program &program, const Phrase &phrase) {
  checkStackDepth();
  switch (phrase.kind) {
  case PhraseKind::Literal:
    return program.literal(phrase.span, phrase.constant);
  case PhraseKind::Variable:
    return variableTerm(program, phrase);
  case PhraseKind::Lambda: {
    core::VariableId param = declareErased(program, *phrase.binders[0]);
    return program.lambda(phrase.span, param, erase(program, *phrase.parts[0]));
  }
  case PhraseKind::Let: {
    const Term *value = erase(program, *phrase.parts[0]);
    core::VariableId variable = declareErased(program, *phrase.binders[0]);
    return program.let(variable, value, erase(program, *phrase.parts[1]));
  }
  case PhraseKind::LetRec: {
    std::span<const core::Binding> group =
        program.list(eraseGroup(program, phrase));
    return program.make(core::LetRec{{phrase.span, phrase.commonType},
                                     group,
                                     erase(program, *phrase.parts.back())});
  }
  case PhraseKind::Apply:
  case PhraseKind::If:
  case PhraseKind::Operator:
    return eraseCompound(program, phrase);
  default:
    return erase(program, *phrase.parts[0]);
  }
}

} // namespace subsume::pierce
