#include "typecheck/nominal/heads/Copies.h"

#include "support/DeepStack.h"

#include <utility>

namespace subsume::nominal {
namespace {

/// Copies of copies can be exponentially many.
constexpr size_t maxCopiedNodes = 5'000, maxDepthForSmallerTypes = 8;

/// Typed trees will share the binders, so those outlast the copy.
class Copier {
public:
  Copier(Context &context, Arena &arena, const Split &split)
      : context(context), arena(arena), split(split) {}

  size_t nodes = 0;

  Group *copy(const Group &original) {
    Group *group = arena.make(original);
    group->bindings = arena.copy<Binding>(original.bindings);
    for (Binding &binding : group->bindings) {
      binding.original = binding.original ? binding.original : binding.local;
      binding.local = rebind(binding.local);
      binding.type = split.applyTo(context, binding.type);
      std::vector<TypeId> kept(binding.generics.begin(),
                               binding.generics.end());
      std::erase_if(kept, [&](TypeId each) { return split.contains(each); });
      binding.generics = context.arena.copy(kept);
    }
    for (Binding &binding : group->bindings)
      binding.value = copy(*binding.value);
    return group;
  }

private:
  const Local *rebind(const Local *binder) {
    return binders[binder] = context.arena.make(*binder);
  }

  template <typename Node> Node *withCopiedParts(Node *node) {
    checkStackDepth();
    ++nodes;
    node->type = split.applyTo(context, node->type);
    node->parts = arena.copy<Node *>(node->parts);
    for (Node *&part : node->parts)
      part = copy(*part);
    return node;
  }

  Pattern *copy(const Pattern &original) {
    Pattern *pattern = arena.make(original);
    if (original.local)
      pattern->local = rebind(original.local);
    return withCopiedParts(pattern);
  }

  Expr *copy(const Expr &original) {
    checkStackDepth();
    Expr *expr = arena.make(original);
    if (original.kind == ExprKind::Lambda)
      expr->local = rebind(original.local);
    else if (auto inner = binders.find(original.local); inner != binders.end())
      expr->local = inner->second;
    if (original.group)
      expr->group = copy(*original.group);
    expr->typeArguments = arena.copy<TypeId>(original.typeArguments);
    for (TypeId &argument : expr->typeArguments)
      argument = split.applyTo(context, argument);
    expr->branches = arena.copy<Branch>(original.branches);
    for (Branch &branch : expr->branches) {
      branch.pattern = copy(*branch.pattern);
      branch.body = copy(*branch.body);
    }
    return withCopiedParts(expr);
  }

  Context &context;
  Arena &arena;
  const Split &split;
  std::unordered_map<const Local *, const Local *> binders;
};

} // namespace

bool isValue(const Expr &expr) {
  checkStackDepth();
  const Expr &form = unannotated(expr);
  switch (form.kind) {
  case ExprKind::Local:
  case ExprKind::Global:
  case ExprKind::Literal:
  case ExprKind::Lambda:
    return true;
  case ExprKind::Apply:
    if (const Global *head = Spine<const Expr>(form).head->global;
        !head || head->kind != Global::Kind::Constructor)
      return false;
    [[fallthrough]];
  case ExprKind::Tuple:
  case ExprKind::Let: {
    bool areValues = true;
    forEachChild(form, [&](const Expr &child) {
      areValues = areValues && isValue(child);
    });
    return areValues;
  }
  default:
    return false;
  }
}

Copies::Copies(Context &context, Group *group, const Branch *equation, Aim aim)
    : aim(aim), context(context) {
  if (group)
    unvisited.push_back(group);
  else
    visit(*equation->body);
  for (; !unvisited.empty(); ++depth)
    for (const Group *next : std::exchange(unvisited, {}))
      for (const Binding &binding : next->bindings)
        visit(*binding.value);
}

const Copies::Copy *Copies::of(const Expr &use) const {
  auto found = copies.find(&use);
  return found == copies.end() ? nullptr : &found->second;
}

bool Copies::cover(Span span) const {
  return std::any_of(copies.begin(), copies.end(), [&](const auto &entry) {
    std::span<const Binding> members = entry.second.original.group->bindings;
    return std::any_of(
        members.begin(), members.end(), [&](const Binding &each) {
          Span text = each.value->span;
          return text.file == span.file && text.begin <= span.begin &&
                 span.end <= text.end;
        });
  });
}

void Copies::visit(const Expr &expr) {
  checkStackDepth();
  for (uint32_t b = 0; expr.group && b < expr.group->bindings.size(); ++b)
    definitions[expr.group->bindings[b].local] = {expr.group, b};
  forEachChild(expr, [this](const Expr &child) { visit(child); });
  if (!firstLeftOut && expr.global && expr.global->mayLackTypes)
    firstLeftOut = &expr;
  if (expr.typeArguments.empty())
    return;
  BindingRef original =
      expr.global ? expr.global->definition : definitions.at(expr.local);
  if (!original.group || !(aim == Aim::Advice || isValue(*original->value)))
    return;
  Split split(context, original, expr.typeArguments);
  if (split.isEmpty())
    return;
  if (nodes > maxCopiedNodes ||
      (aim == Aim::SmallerTypes && depth >= maxDepthForSmallerTypes)) {
    firstLeftOut = firstLeftOut ? firstLeftOut : &expr;
    return;
  }
  Copier copier(context, arena, split);
  unvisited.push_back(copier.copy(*original.group));
  nodes += copier.nodes;
  copies[&expr] = {original, {unvisited.back(), original.index}, split};
}

} // namespace subsume::nominal
