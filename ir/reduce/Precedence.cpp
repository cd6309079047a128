#include "ir/reduce/Precedence.h"

#include "ir/core/Builtins.h"
#include "ir/core/CorePrinter.h"

#include <cmath>

namespace subsume::reduce {

using namespace core;

namespace {

bool isFinite(const Constant &value) {
  const auto *real = std::get_if<double>(&value);
  return !real || std::isfinite(*real);
}

Level levelOf(const Constant &value) {
  if (!isFinite(value))
    return Level::Product;
  if (literalText(value)[0] == '-')
    return Level::Negation;
  return std::holds_alternative<int64_t>(value) ? Level::Atom
                                                : Level::BeforeDigits;
}

Level levelOf(const Program &program, const Operation &operation) {
  Primitive primitive = operation.primitive;
  // In the one lazy calculus `/` takes Reals only, so this was written `div`.
  bool isDiv = primitive == Primitive::Divide &&
               operation.operandKind == OperandKind::Int &&
               program.semantics.order != EvaluationOrder::ByValue;
  if (isDiv || !isOperator(primitive))
    return Level::Application;
  if (isComparison(primitive))
    return Level::Comparison;
  switch (primitive) {
  case Primitive::Concatenate:
    return Level::Concatenation;
  case Primitive::Add:
  case Primitive::Subtract:
    return Level::Sum;
  case Primitive::Negate:
    return Level::Negation;
  default:
    return Level::Product;
  }
}

} // namespace

Level above(Level level) {
  return static_cast<Level>(static_cast<uint8_t>(level) + 1);
}

std::string literalText(const Constant &value) {
  if (isFinite(value))
    return showConstant(value);
  double real = std::get<double>(value);
  return showConstant(std::isnan(real) ? 0.0 : std::copysign(1.0, real)) +
         " / 0.0";
}

Level levelOf(const Program &program, const Term &term) {
  switch (term.kind) {
  case TermKind::Literal:
    return levelOf(term.as<Literal>().value);
  case TermKind::Lambda:
  case TermKind::TypeLambda:
  case TermKind::Let:
  case TermKind::LetRec:
  case TermKind::If:
    return Level::Any;
  case TermKind::Intersect:
    return Level::Merge;
  case TermKind::Operation:
    return levelOf(program, term.as<Operation>());
  case TermKind::Construct:
    return term.as<Construct>().arguments.empty() ? Level::BeforeDigits
                                                  : Level::Application;
  case TermKind::Apply:
  case TermKind::TypeApply:
    return Level::Application;
  default:
    return Level::BeforeDigits;
  }
}

} // namespace subsume::reduce
