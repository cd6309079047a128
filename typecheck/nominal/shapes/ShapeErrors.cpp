#include "typecheck/nominal/shapes/ShapeErrors.h"

#include "typecheck/shared/Operators.h"

#include <fmt/core.h>

namespace subsume::nominal {

std::string ShapeErrors::show(NodeId node) {
  return context.session.show(unifier.currentType(node));
}

void ShapeErrors::addVariableHint(NodeId node, std::vector<Note> &notes) {
  if (unifier.kindOf(node) != TypeKind::Variable)
    return;
  TypeId variable = unifier.currentType(node);
  Symbol name = context.types.variableOf(variable).name;
  const TypeName *meaning = context.session.typeNames.find(name);
  if (meaning && meaning->type == variable)
    return; // It is an assumed type.
  if (std::isupper(static_cast<unsigned char>(name.text()[0])))
    notes.push_back({fmt::format(
        "no type {} is declared, so it was taken for a type variable{}",
        show(node), name.text() == "Nat" ? "; `import nat` declares it" : "")});
  else
    notes.push_back({fmt::format(
        "{} stands for any type that a caller picks, so it equals only itself",
        show(node))});
}

void ShapeErrors::addHints(NodeId actual, NodeId expected,
                           std::vector<Note> &notes) {
  TypeId one = unifier.currentType(actual),
         other = unifier.currentType(expected);
  auto are = [&](TypeId first, TypeId second) {
    return (one == first && other == second) ||
           (one == second && other == first);
  };
  const TypeStore &types = context.types;
  std::optional<DatatypeId> nat = context.datatypes.libraryNat;
  if (are(intType, realType))
    notes.push_back({"an `Int` is not a `Real` here: convert with `toReal` or "
                     "`floor`, or write a literal as `2.0`"});
  if (nat && are(intType, context.types.data(*nat, {})))
    notes.push_back({"`ofInt` and `toInt` convert between `Int` and `Nat`"});
  if (types.is(one, TypeKind::Data) && types.is(other, TypeKind::Data) &&
      types.datatypeOf(one).name == types.datatypeOf(other).name) {
    context.session.namesakes.forget(); // This note tells more than its own.
    notes.push_back(
        {"these are two datatypes with one name; the later is declared here",
         context.datatypes.spanOf(std::max(context.facts.headOf(one),
                                           context.facts.headOf(other)))});
  }
  size_t before = notes.size();
  addVariableHint(actual, notes);
  if (notes.size() == before)
    addVariableHint(expected, notes);
}

void ShapeErrors::mismatch(Span span, const std::string &subject, NodeId actual,
                           NodeId expected, const Unifier::Clash &clash) {
  std::string message = fmt::format("{} has type {}", subject, show(actual));
  message += fmt::format(", but {} is expected", show(expected));
  std::vector<Note> notes;
  switch (clash.kind) {
  case Unifier::Clash::Kind::Infinite:
    notes.push_back({fmt::format("{} would have to contain itself, as {}",
                                 show(clash.left), show(clash.right))});
    break;
  case Unifier::Clash::Kind::Escapes:
    notes.push_back({fmt::format(
        "{} stands for any type only inside the binding whose header names it, "
        "so nothing from outside can have that type",
        show(clash.left))});
    break;
  case Unifier::Clash::Kind::Different:
    if (!clash.path.empty())
      notes.push_back(
          {Mismatch{clash.path, fmt::format("{} is not {}", show(clash.left),
                                            show(clash.right))}
               .lines()[0]});
    else if (unifier.kindOf(actual) == TypeKind::Arrow)
      notes.push_back({"it is a function: is an argument missing?"});
    else if (unifier.kindOf(actual) == TypeKind::Tuple &&
             unifier.kindOf(expected) != TypeKind::Tuple)
      notes.push_back({"a function or constructor takes its arguments one "
                       "after the other, as in `f x y`, not as a tuple"});
    addHints(clash.left, clash.right, notes);
    break;
  }
  reject(ErrorClass::Type, span, std::move(message), std::move(notes));
}

void ShapeErrors::tooManyArguments(const Spine<Expr> &call, size_t taken,
                                   NodeId function) {
  std::string head = context.quote(*call.head);
  std::vector<Note> notes;
  if (taken == 0) {
    addVariableHint(function, notes);
    reject(ErrorClass::Type, call.head->span,
           fmt::format("{} has type {}, which is not a function, but it is "
                       "applied to {}",
                       head, show(function), context.quote(call.argument(0))),
           std::move(notes));
  }
  reject(ErrorClass::Type, call.argument(taken).span,
         fmt::format("{} takes {}, but is given {}", head,
                     counted(taken, "argument"), call.size()),
         {{fmt::format("its type is {}", show(function))},
          {"an argument that is itself a call needs parentheses"}});
}

void ShapeErrors::badOperand(const Expr &operation, NodeId operand) {
  std::string allowed;
  TypeList candidates = operandTypesOf(operation.primitive);
  for (size_t i = 0; i < candidates.size(); ++i)
    allowed += (i == 0                       ? ""
                : i + 1 == candidates.size() ? " or "
                                             : ", ") +
               context.session.show(candidates[i]);
  std::vector<Note> notes;
  std::optional<TypeKind> kind = unifier.kindOf(operand);
  if (kind == TypeKind::String && operation.primitive == core::Primitive::Add)
    notes.push_back({"`++` joins strings"});
  if (kind == TypeKind::Arrow &&
      operation.primitive == core::Primitive::Subtract)
    notes.push_back({"a negative argument needs parentheses: `f (-1)`"});
  if (kind == TypeKind::Data || kind == TypeKind::Tuple)
    notes.push_back({"no operator works on datatypes or tuples: take the value "
                     "apart with `case`"});
  addVariableHint(operand, notes);
  reject(ErrorClass::Type, operation.parts[0]->span,
         fmt::format("`{}` works on {}, but {} has type {}",
                     core::spellingOf(operation.primitive), allowed,
                     context.quote(*operation.parts[0]), show(operand)),
         std::move(notes));
}

void ShapeErrors::badProjection(const Expr &projection, NodeId tuple) {
  std::string subject = context.quote(*projection.parts[0]);
  uint32_t number = projection.index + 1;
  if (!unifier.kindOf(tuple))
    reject(ErrorClass::Type, projection.span,
           fmt::format("nothing says how many components {} has", subject),
           {{"write its type, or take it apart with a pattern: "
             "`let (x, y) = ... in`"}});
  std::vector<Note> notes;
  if (number == 0)
    notes.push_back({"components count from 1"});
  reject(ErrorClass::Type, projection.operatorSpan,
         fmt::format("{} has type {}, which has no component {}", subject,
                     show(tuple), number),
         std::move(notes));
}

void ShapeErrors::wrongFieldCount(const Pattern &pattern) {
  const Global &constructor = *pattern.constructor;
  std::vector<Note> notes;
  if (pattern.parts.size() == 1 && pattern.parts[0]->kind == PatternKind::Tuple)
    notes.push_back({"its fields come one after the other, not as a tuple"});
  else if (pattern.parts.empty())
    notes.push_back({"write `_` for a field that does not matter, and "
                     "parentheses round a constructor with its fields"});
  reject(ErrorClass::Type, pattern.span,
         fmt::format("the constructor {} has {}, but this pattern gives it {}",
                     backquoted(constructor.name.text()),
                     counted(constructor.arity, "field"), pattern.parts.size()),
         std::move(notes));
}

} // namespace subsume::nominal
