// The expected type is pushed into each term, so an error is found at the leaf
// that causes it, and a variable is bound before the type that it stands for
// has grown.

#include "typecheck/nominal/shapes/Shapes.h"

#include "support/DeepStack.h"
#include "typecheck/nominal/shapes/ShapeErrors.h"
#include "typecheck/shared/Operators.h"

namespace subsume::nominal {
namespace {

/// The level of a top-level declaration, at whose end all waiting is over.
constexpr uint32_t topLevel = 1;

class ShapeInference {
public:
  ShapeInference(Context &context, Unify what)
      : context(context), unifier(context.types, what == Unify::Shapes),
        errors(context, unifier) {}

  void inferGroup(Group &group, bool generalises);
  void checkEquation(Branch &equation, TypeId signature);
  void writeTypes();

private:
  struct Scheme {
    NodeId type;
    std::vector<NodeId> generics;
  };
  /// An operator, or a projection, that waits for the type of its operand.
  struct Waiting {
    const Expr *expr;
    NodeId operand, result;
  };

  void check(Expr &expr, NodeId expected);
  NodeId infer(Expr &expr);
  NodeId inferName(Expr &use);
  NodeId instantiate(const Global &global, std::vector<NodeId> &arguments);
  void checkApply(Expr &expr, NodeId expected);
  void checkLambda(Expr &lambda, NodeId expected);
  std::vector<NodeId> componentsOf(NodeId expected, size_t count);
  void checkTuple(Expr &tuple, NodeId expected);
  void checkCase(Expr &match, NodeId expected);
  void checkOperation(Expr &operation, NodeId expected);
  void checkPattern(Pattern &pattern, NodeId expected);
  NodeId headerOf(const Binding &binding);
  bool tryProjection(const Waiting &projection);
  void retryProjections(size_t first);
  void requireOperand(const Waiting &operation);
  void finishWaiting();
  void expect(const Expr &expr, NodeId actual, NodeId expected);
  NodeId annotationOr(std::optional<TypeId> annotation);
  NodeId record(TypeId &slot, NodeId node);

  Context &context;
  Unifier unifier;
  ShapeErrors errors;
  std::unordered_map<const Local *, Scheme> locals;
  std::vector<Waiting> operations, projections;
  /// Where the types go at the end. Those of bindings come last, outermost
  /// last of all, and are written first so as to get the first names.
  std::vector<std::pair<TypeId *, NodeId>> slots, bindingSlots;
};

NodeId ShapeInference::record(TypeId &slot, NodeId node) {
  slots.emplace_back(&slot, node);
  return node;
}

void ShapeInference::writeTypes() {
  std::reverse(bindingSlots.begin(), bindingSlots.end());
  for (const auto *list : {&bindingSlots, &slots})
    for (auto [slot, node] : *list)
      *slot = unifier.finalType(node);
}

NodeId ShapeInference::annotationOr(std::optional<TypeId> annotation) {
  return annotation ? unifier.import(context.facts.withoutStages(*annotation))
                    : unifier.fresh();
}

void ShapeInference::expect(const Expr &expr, NodeId actual, NodeId expected) {
  if (auto clash = unifier.unify(actual, expected))
    errors.mismatch(expr.span, context.quote(expr), actual, expected, *clash);
}

NodeId ShapeInference::instantiate(const Global &global,
                                   std::vector<NodeId> &arguments) {
  for (size_t i = 0; i < global.generics.size(); ++i)
    arguments.push_back(unifier.fresh());
  return unifier.import(global.members[0].type, global.generics, arguments);
}

NodeId ShapeInference::inferName(Expr &use) {
  std::vector<NodeId> arguments;
  NodeId type;
  if (use.global) {
    type = instantiate(*use.global, arguments);
  } else {
    const Scheme &scheme = locals.at(use.local);
    for (size_t i = 0; i < scheme.generics.size(); ++i)
      arguments.push_back(unifier.fresh());
    type = unifier.instantiate(scheme.type, scheme.generics, arguments);
  }
  use.typeArguments = context.arena.copy(std::vector<TypeId>(arguments.size()));
  for (size_t i = 0; i < arguments.size(); ++i)
    record(use.typeArguments[i], arguments[i]);
  return record(use.type, type);
}

NodeId ShapeInference::infer(Expr &expr) {
  if (expr.kind == ExprKind::Local || expr.kind == ExprKind::Global)
    return inferName(expr);
  NodeId type = unifier.fresh();
  check(expr, type);
  return type;
}

void ShapeInference::checkApply(Expr &expr, NodeId expected) {
  Spine<Expr> call(expr);
  NodeId function = infer(*call.head), rest = function;
  std::vector<NodeId> params;
  size_t checked = 0;
  auto checkArguments = [&] {
    for (; checked < params.size(); ++checked)
      check(call.argument(checked), params[checked]);
  };
  for (Expr *application : call.applications) {
    // The arguments so far may tell what the function gives.
    if (!unifier.kindOf(rest))
      checkArguments();
    if (!unifier.kindOf(rest))
      expect(*application->parts[0], rest,
             unifier.arrow(unifier.fresh(), unifier.fresh()));
    if (unifier.kindOf(rest) != TypeKind::Arrow)
      errors.tooManyArguments(call, params.size(), function);
    params.push_back(unifier.partsOf(rest)[0]);
    rest = record(application->type, unifier.partsOf(rest)[1]);
  }
  // If the result is wrong, so may an argument be, which says more.
  std::optional<Unifier::Clash> clash = unifier.unify(rest, expected);
  checkArguments();
  if (clash)
    errors.mismatch(expr.span, context.quote(expr), rest, expected, *clash);
}

void ShapeInference::checkLambda(Expr &lambda, NodeId expected) {
  bool isKnown = unifier.kindOf(expected) == TypeKind::Arrow;
  NodeId param = isKnown && !lambda.annotation
                     ? unifier.partsOf(expected)[0]
                     : annotationOr(lambda.annotation);
  NodeId result = isKnown ? unifier.partsOf(expected)[1] : unifier.fresh();
  NodeId type = record(lambda.type, unifier.arrow(param, result));
  expect(lambda, type, expected);
  locals[lambda.local] = {param};
  check(*lambda.parts[0], result);
}

/// New variables would cost an occurs check of the rest, at each level.
std::vector<NodeId> ShapeInference::componentsOf(NodeId expected,
                                                 size_t count) {
  std::span<const NodeId> known = unifier.partsOf(expected);
  if (unifier.kindOf(expected) == TypeKind::Tuple && known.size() == count)
    return {known.begin(), known.end()};
  std::vector<NodeId> components;
  while (components.size() < count)
    components.push_back(unifier.fresh());
  return components;
}

void ShapeInference::checkTuple(Expr &tuple, NodeId expected) {
  std::vector<NodeId> components = componentsOf(expected, tuple.parts.size());
  NodeId type = record(tuple.type, unifier.tuple(components));
  std::optional<Unifier::Clash> clash = unifier.unify(type, expected);
  for (size_t i = 0; i < components.size(); ++i)
    check(*tuple.parts[i], components[i]);
  if (clash)
    errors.mismatch(tuple.span, context.quote(tuple), type, expected, *clash);
}

void ShapeInference::checkPattern(Pattern &pattern, NodeId expected) {
  checkStackDepth();
  NodeId type = record(pattern.type, expected);
  std::vector<NodeId> parts;
  switch (pattern.kind) {
  case PatternKind::Variable:
    locals[pattern.local] = {expected};
    return;
  case PatternKind::Wildcard:
    return;
  case PatternKind::Literal:
    type = unifier.import(core::typeOf(pattern.literal));
    break;
  case PatternKind::Constructor: {
    if (pattern.parts.size() != pattern.constructor->arity)
      errors.wrongFieldCount(pattern);
    std::vector<NodeId> arguments;
    type = instantiate(*pattern.constructor, arguments);
    for (; parts.size() < pattern.parts.size(); type = unifier.partsOf(type)[1])
      parts.push_back(unifier.partsOf(type)[0]);
    break;
  }
  case PatternKind::Tuple:
    parts = componentsOf(expected, pattern.parts.size());
    type = unifier.tuple(parts);
    break;
  case PatternKind::Annotated:
    type = annotationOr(pattern.annotation);
    parts.push_back(type);
    break;
  }
  if (auto clash = unifier.unify(type, expected))
    errors.mismatch(pattern.span, "the pattern " + context.quote(pattern.span),
                    type, expected, *clash);
  for (size_t i = 0; i < parts.size(); ++i)
    checkPattern(*pattern.parts[i], parts[i]);
}

void ShapeInference::checkCase(Expr &match, NodeId expected) {
  NodeId scrutinee = infer(*match.parts[0]);
  for (Branch &branch : match.branches)
    checkPattern(*branch.pattern, scrutinee);
  for (Branch &branch : match.branches)
    check(*branch.body, expected);
}

void ShapeInference::requireOperand(const Waiting &operation) {
  TypeList allowed = operandTypesOf(operation.expr->primitive);
  if (!unifier.kindOf(operation.operand))
    unifier.unify(operation.operand, unifier.import(allowed[0]));
  if (std::none_of(allowed.begin(), allowed.end(), [&](TypeId type) {
        return unifier.kindOf(operation.operand) == context.types.kind(type);
      }))
    errors.badOperand(*operation.expr, operation.operand);
}

void ShapeInference::checkOperation(Expr &operation, NodeId expected) {
  Waiting waiting{&operation, infer(*operation.parts[0])};
  if (unifier.kindOf(waiting.operand) ||
      operandTypesOf(operation.primitive).size() == 1) {
    requireOperand(waiting);
  } else {
    unifier.lower(waiting.operand, topLevel);
    operations.push_back(waiting);
  }
  if (operation.parts.size() > 1)
    check(*operation.parts[1], waiting.operand);
  bool compares = resultTypeOf(operation.primitive, intType) == boolType;
  expect(operation, compares ? unifier.import(boolType) : waiting.operand,
         expected);
}

bool ShapeInference::tryProjection(const Waiting &projection) {
  std::optional<TypeKind> kind = unifier.kindOf(projection.operand);
  if (!kind)
    return false;
  std::span<const NodeId> components = unifier.partsOf(projection.operand);
  if (kind != TypeKind::Tuple || projection.expr->index >= components.size())
    errors.badProjection(*projection.expr, projection.operand);
  expect(*projection.expr, components[projection.expr->index],
         projection.result);
  return true;
}

void ShapeInference::retryProjections(size_t first) {
  for (size_t before = 0; before != projections.size();) {
    before = projections.size();
    projections.erase(std::remove_if(projections.begin() + first,
                                     projections.end(),
                                     [&](const Waiting &projection) {
                                       return tryProjection(projection);
                                     }),
                      projections.end());
  }
}

void ShapeInference::finishWaiting() {
  retryProjections(0);
  if (!projections.empty())
    errors.badProjection(*projections[0].expr, projections[0].operand);
  for (const Waiting &operation : operations)
    requireOperand(operation);
}

void ShapeInference::check(Expr &expr, NodeId expected) {
  checkStackDepth();
  switch (expr.kind) {
  case ExprKind::Local:
  case ExprKind::Global:
    return expect(expr, inferName(expr), expected);
  case ExprKind::Apply:
    return checkApply(expr, expected);
  case ExprKind::Lambda:
    return checkLambda(expr, expected);
  case ExprKind::Tuple:
    return checkTuple(expr, expected);
  case ExprKind::Literal:
    expect(expr, unifier.import(core::typeOf(expr.literal)), expected);
    break;
  case ExprKind::Annotated: {
    NodeId type = annotationOr(expr.annotation);
    check(*expr.parts[0], type);
    record(expr.type, type);
    return expect(expr, type, expected);
  }
  case ExprKind::Project:
    if (Waiting waiting{&expr, infer(*expr.parts[0]), expected};
        !tryProjection(waiting))
      projections.push_back(waiting);
    break;
  case ExprKind::Let:
    inferGroup(*expr.group, true);
    check(*expr.parts[0], expected);
    break;
  case ExprKind::If:
    check(*expr.parts[0], unifier.import(boolType));
    check(*expr.parts[1], expected);
    check(*expr.parts[2], expected);
    break;
  case ExprKind::And:
  case ExprKind::Or:
    for (Expr *operand : expr.parts)
      check(*operand, unifier.import(boolType));
    expect(expr, unifier.import(boolType), expected);
    break;
  case ExprKind::Case:
    checkCase(expr, expected);
    break;
  case ExprKind::Operation:
    checkOperation(expr, expected);
    break;
  }
  record(expr.type, expected);
}

NodeId ShapeInference::headerOf(const Binding &binding) {
  std::vector<NodeId> params;
  const Expr *rest = binding.value;
  for (; params.size() < binding.headerParams; rest = rest->parts[0])
    params.push_back(annotationOr(rest->annotation));
  NodeId type =
      annotationOr(binding.writesResult ? rest->annotation : std::nullopt);
  for (; !params.empty(); params.pop_back())
    type = unifier.arrow(params.back(), type);
  return type;
}

void ShapeInference::inferGroup(Group &group, bool generalises) {
  size_t firstProjection = projections.size();
  ++unifier.level;
  for (TypeId rigid : group.rigidTypes)
    unifier.declareRigid(rigid);
  for (const Binding &binding : group.bindings)
    locals[binding.local] = {headerOf(binding)};
  for (Binding &binding : group.bindings)
    check(*binding.value, locals[binding.local].type);
  if (unifier.level == topLevel)
    finishWaiting();
  else
    retryProjections(firstProjection);
  --unifier.level;

  for (size_t i = firstProjection; i < projections.size(); ++i) {
    unifier.lower(projections[i].operand, unifier.level);
    unifier.lower(projections[i].result, unifier.level);
  }
  for (size_t i = group.bindings.size(); i-- > 0;) {
    Binding &binding = group.bindings[i];
    Scheme &scheme = locals[binding.local];
    if (generalises)
      scheme.generics = unifier.generalise(scheme.type);
    std::span<TypeId> generics =
        context.arena.copy(std::vector<TypeId>(scheme.generics.size()));
    for (size_t g = 0; g < generics.size(); ++g)
      record(generics[g], scheme.generics[g]);
    binding.generics = generics;
    bindingSlots.emplace_back(&binding.type, scheme.type);
  }
}

void ShapeInference::checkEquation(Branch &equation, TypeId signature) {
  unifier.level = topLevel;
  NodeId rest = unifier.import(signature);
  std::vector<NodeId> params;
  for (Pattern *pattern : equation.pattern->parts) {
    params.push_back(unifier.partsOf(rest)[0]);
    checkPattern(*pattern, params.back());
    rest = unifier.partsOf(rest)[1];
  }
  record(equation.pattern->type, unifier.tuple(params));
  check(*equation.body, rest);
  finishWaiting();
}

} // namespace

void inferShapes(Context &context, Group &group, Unify what, bool generalises) {
  ShapeInference inference(context, what);
  inference.inferGroup(group, generalises);
  inference.writeTypes();
}

void inferShapes(Context &context, Branch &equation, TypeId signature) {
  ShapeInference inference(context, Unify::Shapes);
  inference.checkEquation(equation, signature);
  inference.writeTypes();
}

} // namespace subsume::nominal
