#include "ir/core/Builtins.h"

namespace subsume::core {

std::span<const Builtin> builtins() {
  using enum Primitive;
  static const std::vector<Builtin> table{
      {"not", Not, {boolType}, boolType},
      {"div", Divide, {intType, intType}, intType},
      {"mod", Remainder, {intType, intType}, intType},
      {"toReal", ToReal, {intType}, realType},
      {"floor", Floor, {realType}, intType},
      {"sqrt", Sqrt, {realType}, realType},
      {"showInt", ShowInt, {intType}, stringType},
      {"showReal", ShowReal, {realType}, stringType},
      {"parseInt", ParseInt, {stringType, intType}, intType},
      {"strLength", StrLength, {stringType}, intType},
      {"strAt", StrAt, {stringType, intType}, intType},
      {"strSub", StrSub, {stringType, intType, intType}, stringType},
      {"argInt", ArgInt, {intType, intType}, intType},
      {"argString", ArgString, {intType, stringType}, stringType},
      {"input", Input, {unitType}, stringType},
  };
  return table;
}

TypeId typeOf(TypeStore &types, const Builtin &builtin) {
  TypeId type = builtin.result;
  for (size_t i = builtin.params.size(); i-- > 0;)
    type = types.arrow(builtin.params[i], type);
  return type;
}

const Term *builtinFunction(Program &program, Span span,
                            const Builtin &builtin) {
  static const Symbol names[] = {Symbol("x"), Symbol("y"), Symbol("z")};
  std::vector<const Term *> operands;
  for (TypeId param : builtin.params)
    operands.push_back(program.reference(
        span, program.declare({names[operands.size()], param, span})));
  const Term *function = program.make(Operation{{span, builtin.result},
                                                builtin.primitive,
                                                OperandKind::Int,
                                                program.list(operands)});
  for (size_t i = operands.size(); i-- > 0;)
    function =
        program.lambda(span, operands[i]->as<Reference>().variable, function);
  return function;
}

std::string_view spellingOf(Primitive primitive) {
  static constexpr std::string_view spellings[] = {
      "+",         "-",        "*",         "/",     "%",       "-",
      "==",        "!=",       "<",         "<=",    ">",       ">=",
      "++",        "not",      "toReal",    "floor", "sqrt",    "showInt",
      "showReal",  "parseInt", "strLength", "strAt", "strSub",  "argInt",
      "argString", "input",    "ofInt",     "toInt", "newCell", "readCell",
      "writeCell", "escape",   "exit"};
  static_assert(std::size(spellings) ==
                static_cast<size_t>(Primitive::Exit) + 1);
  return spellings[static_cast<size_t>(primitive)];
}

bool isOperator(Primitive primitive) {
  return primitive <= Primitive::Concatenate;
}

bool isComparison(Primitive primitive) {
  return primitive >= Primitive::Equal && primitive <= Primitive::GreaterEqual;
}

} // namespace subsume::core
