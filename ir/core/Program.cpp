#include "ir/core/Program.h"

namespace subsume::core {

TypeId typeOf(const Constant &value) {
  // In the order of the alternatives of Constant.
  static constexpr TypeId types[] = {unitType, boolType, intType, realType,
                                     stringType};
  return types[value.index()];
}

const Term *Program::literal(Span span, const Constant &value) {
  return make(Literal{{span, typeOf(value)}, value});
}

const Term *Program::reference(Span span, VariableId variable) {
  return make(Reference{{span, (*this)[variable].type}, variable});
}

const Term *Program::lambda(Span span, VariableId param, const Term *body) {
  TypeId type = types.arrow((*this)[param].type, body->type);
  return make(Lambda{{span, type}, param, body});
}

const Term *Program::let(VariableId variable, const Term *value,
                         const Term *body) {
  return make(Let{{body->span, body->type}, {variable, value}, body});
}

const Term *Program::coerce(const Term *operand, CoercionId coercion,
                            TypeId target) {
  if (operand->type == target &&
      (coercion == underived || coercions.isIdentity(coercion)))
    return operand;
  return make(Coerce{{operand->span, target}, coercion, operand});
}

} // namespace subsume::core
