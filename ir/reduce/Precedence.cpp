#include "ir/reduce/Precedence.h"

#include "ir/core/Builtins.h"
#include "ir/core/CorePrinter.h"

namespace subsume::reduce {

using namespace core;

Level above(Level level) {
  return static_cast<Level>(static_cast<uint8_t>(level) + 1);
}

Level levelOf(Primitive primitive) {
  if (!isOperator(primitive))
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

Level levelOf(const Term &term) {
  switch (term.kind) {
  case TermKind::Literal:
    return showConstant(term.as<Literal>().value)[0] == '-' ? Level::Negation
                                                            : Level::Atom;
  case TermKind::Lambda:
  case TermKind::TypeLambda:
  case TermKind::Let:
  case TermKind::LetRec:
  case TermKind::If:
    return Level::Any;
  case TermKind::Intersect:
    return Level::Merge;
  case TermKind::Operation:
    return levelOf(term.as<Operation>().primitive);
  case TermKind::Construct:
    return term.as<Construct>().arguments.empty() ? Level::Atom
                                                  : Level::Application;
  case TermKind::Apply:
  case TermKind::TypeApply:
    return Level::Application;
  default:
    return Level::Atom;
  }
}

} // namespace subsume::reduce
