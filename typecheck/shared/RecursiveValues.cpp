// A recursive binding is evaluated before its own name has a value, so nothing
// that runs meanwhile may use that name. The right side is therefore a nest of
// forms that only store their parts, down to functions, which may mention the
// group, and other terms, which may not.

#include "support/DeepStack.h"
#include "typecheck/shared/Bindings.h"

#include <fmt/core.h>
#include <unordered_map>

namespace subsume {
namespace {

using namespace syntax;

/// Finds a use of the group's names that no inner binder hides.
class UseFinder {
public:
  explicit UseFinder(List<Binding> group) {
    for (const Binding &binding : group)
      timesHidden[binding.name.symbol] = 0;
  }

  const Name *find(const Expr &expr) {
    use = nullptr;
    visit(expr);
    return use;
  }

private:
  /// Runs `action` with `names` hidden.
  template <typename Action>
  void hiding(const std::vector<Symbol> &names, Action action) {
    auto adjust = [&](int change) {
      for (Symbol name : names)
        if (auto entry = timesHidden.find(name); entry != timesHidden.end())
          entry->second += change;
    };
    adjust(1);
    action();
    adjust(-1);
  }

  static std::vector<Symbol> boundBy(List<Param> params) {
    std::vector<Symbol> names;
    for (const Param &param : params)
      names.push_back(param.name.symbol);
    return names;
  }

  static std::vector<Symbol> boundBy(const Pattern &root) {
    std::vector<Symbol> names;
    std::vector<const Pattern *> pending{&root};
    while (!pending.empty()) {
      const Pattern &pattern = *pending.back();
      pending.pop_back();
      List<const Pattern *> parts;
      if (pattern.is<VariablePattern>())
        names.push_back(pattern.as<VariablePattern>().name.symbol);
      else if (pattern.is<ConstructorPattern>())
        parts = pattern.as<ConstructorPattern>().arguments;
      else if (pattern.is<TuplePattern>())
        parts = pattern.as<TuplePattern>().components;
      else if (pattern.is<AnnotatedPattern>())
        parts = {&pattern.as<AnnotatedPattern>().pattern, 1};
      pending.insert(pending.end(), parts.begin(), parts.end());
    }
    return names;
  }

  void visitUnder(const std::vector<Symbol> &names, const Expr &expr) {
    hiding(names, [&] { visit(expr); });
  }

  void visitLet(const LetExpr &let) {
    std::vector<Symbol> names;
    for (const Binding &binding : let.bindings)
      names.push_back(binding.name.symbol);
    hiding(let.recursive ? names : std::vector<Symbol>(), [&] {
      for (const Binding &binding : let.bindings)
        visitUnder(boundBy(binding.params), *binding.body);
    });
    visitUnder(names, *let.body);
  }

  void visit(const Expr &expr);

  std::unordered_map<Symbol, int> timesHidden;
  const Name *use = nullptr;
};

/// The parts of a form that binds no variable.
std::vector<const Expr *> partsOf(const Expr &expr) {
  switch (expr.kind) {
  case ExprKind::Annotated:
    return {expr.as<AnnotatedExpr>().expr};
  case ExprKind::Tuple: {
    List<const Expr *> components = expr.as<TupleExpr>().components;
    return {components.begin(), components.end()};
  }
  case ExprKind::Record: {
    std::vector<const Expr *> values;
    for (const FieldValue &field : expr.as<RecordExpr>().fields)
      values.push_back(field.value);
    return values;
  }
  case ExprKind::Field:
    return {expr.as<FieldExpr>().record};
  case ExprKind::Component:
    return {expr.as<ComponentExpr>().tuple};
  case ExprKind::Apply:
    return {expr.as<ApplyExpr>().function, expr.as<ApplyExpr>().argument};
  case ExprKind::TypeApply:
    return {expr.as<TypeApplyExpr>().function};
  case ExprKind::Force:
    return {expr.as<ForceExpr>().function};
  case ExprKind::TypeLambda:
    return {expr.as<TypeLambdaExpr>().body};
  case ExprKind::Block:
    return {expr.as<BlockExpr>().body};
  case ExprKind::If: {
    const auto &choice = expr.as<IfExpr>();
    return {choice.condition, choice.thenBranch, choice.elseBranch};
  }
  case ExprKind::Binary:
    return {expr.as<BinaryExpr>().left, expr.as<BinaryExpr>().right};
  case ExprKind::Negate:
    return {expr.as<NegateExpr>().operand};
  case ExprKind::Fold:
    return {expr.as<FoldExpr>().operand};
  case ExprKind::Unfold:
    return {expr.as<UnfoldExpr>().operand};
  case ExprKind::Pack:
    return {expr.as<PackExpr>().operand};
  case ExprKind::Coerce:
    return {expr.as<CoerceExpr>().operand};
  default:
    return {};
  }
}

void UseFinder::visit(const Expr &expr) {
  checkStackDepth();
  if (use)
    return;
  switch (expr.kind) {
  case ExprKind::Variable: {
    const Name &name = expr.as<VariableExpr>().name;
    auto entry = timesHidden.find(name.symbol);
    if (entry != timesHidden.end() && entry->second == 0)
      use = &name;
    return;
  }
  case ExprKind::Lambda:
    return visitUnder(boundBy(expr.as<LambdaExpr>().params),
                      *expr.as<LambdaExpr>().body);
  case ExprKind::Let:
    return visitLet(expr.as<LetExpr>());
  case ExprKind::LetPattern: {
    const auto &let = expr.as<LetPatternExpr>();
    visit(*let.value);
    return visitUnder(boundBy(*let.pattern), *let.body);
  }
  case ExprKind::Case:
    visit(*expr.as<CaseExpr>().scrutinee);
    for (const Branch &branch : expr.as<CaseExpr>().branches)
      visitUnder(boundBy(*branch.pattern), *branch.body);
    return;
  case ExprKind::Unpack: {
    const auto &unpack = expr.as<UnpackExpr>();
    visit(*unpack.package);
    return visitUnder({unpack.name.symbol}, *unpack.body);
  }
  default:
    for (const Expr *part : partsOf(expr))
      visit(*part);
  }
}

bool isFunction(const Expr &expr) {
  return expr.is<LambdaExpr>() || expr.is<BlockExpr>();
}

/// The parts of a form that only stores them; nothing for any other form.
std::optional<std::vector<const Expr *>> storedParts(const Expr &expr) {
  switch (expr.kind) {
  case ExprKind::Binary:
    if (expr.as<BinaryExpr>().op != Operator::Merge)
      return std::nullopt;
    [[fallthrough]];
  case ExprKind::Annotated:
  case ExprKind::Tuple:
  case ExprKind::Record:
  case ExprKind::TypeLambda:
  case ExprKind::Fold:
  case ExprKind::Pack:
  case ExprKind::Literal:
    return partsOf(expr);
  default:
    break;
  }
  std::vector<const Expr *> arguments;
  const Expr *head = &expr;
  for (; head->is<ApplyExpr>(); head = head->as<ApplyExpr>().function)
    arguments.push_back(head->as<ApplyExpr>().argument);
  if (!head->is<ConstructorExpr>())
    return std::nullopt;
  return arguments;
}

void requireValue(const Binding &binding, UseFinder &uses) {
  std::string name = backquoted(binding.name.symbol.text());
  std::vector<const Expr *> pending{binding.body};
  // Only annotations and `/\` stand between the binding and such a part.
  const Expr *outermost = binding.body;
  while (outermost->is<AnnotatedExpr>() || outermost->is<TypeLambdaExpr>())
    outermost = partsOf(*outermost)[0];
  while (!pending.empty()) {
    const Expr &expr = *pending.back();
    pending.pop_back();
    if (isFunction(expr))
      continue;
    if (auto parts = storedParts(expr)) {
      pending.insert(pending.end(), parts->rbegin(), parts->rend());
    } else if (const Name *use = uses.find(expr)) {
      reject(ErrorClass::Recursion, use->span,
             fmt::format("{} may be used before it has a value",
                         backquoted(use->symbol.text())),
             {{fmt::format("the recursive {} must be a function, or a value "
                           "that uses its group only inside the functions "
                           "that it stores",
                           name)}});
    } else if (&expr == outermost) {
      reject(ErrorClass::Recursion, expr.span,
             fmt::format("the recursive {} is neither a function nor a value",
                         name),
             {{"it does not use its group, so it needs no `rec`"}});
    }
  }
}

} // namespace

void requireRecursiveValues(List<Binding> group) {
  UseFinder uses(group);
  for (const Binding &binding : group)
    if (std::all_of(
            binding.params.begin(), binding.params.end(),
            [](const Param &param) { return param.kind == ParamKind::Types; }))
      requireValue(binding, uses);
}

} // namespace subsume
