#include "typecheck/nominal/Hover.h"

#include "ir/core/TypePrinter.h"
#include "support/DeepStack.h"
#include "typecheck/nominal/stages/Stages.h"
#include "typecheck/shared/TypeScope.h"

#include <fmt/core.h>

namespace subsume::nominal {
namespace {

void noteLocal(Context &context, const Local &local, Span span, TypeId type) {
  if (!local.name.empty())
    context.session.noteName(span, local.span, [&] {
      return local.name.str() + " : " +
             showType(context.types, type,
                      {.scope = typeScopeOf(context.session)});
    });
}

} // namespace

std::vector<std::string> describeMembers(Context &context, const Global &global,
                                         size_t width) {
  std::vector<std::string> lines(1);
  for (const Member &member : global.members) {
    if (lines[0].size() > 10 * width) {
      lines[0] += " & ...";
      break;
    }
    ShownScheme shown{member.type};
    if (member.stages.type)
      shown = showScheme(context, member.stages);
    std::string text =
        showType(context.types, shown.type,
                 {.width = width, .scope = typeScopeOf(context.session)});
    TypeKind kind = context.types.kind(shown.type);
    bool isOneOfSeveral = global.members.size() > 1;
    for (const std::string &condition : shown.conditions)
      lines.push_back(isOneOfSeveral
                          ? fmt::format("  in {}, {}", text, condition)
                          : "  " + condition);
    if (isOneOfSeveral && (kind == TypeKind::Arrow || kind == TypeKind::Tuple))
      text = fmt::format("({})", text);
    lines[0] += (lines[0].empty() ? "" : " & ") + text;
  }
  return lines;
}

void noteGlobal(Context &context, const Global &global, Span span) {
  context.session.noteName(span, global.span, [&] {
    return global.name.str() + " : " + describeMembers(context, global)[0];
  });
}

void notePattern(Context &context, const StagedTypes &staged,
                 const Pattern &pattern) {
  checkStackDepth();
  if (!context.session.options.index)
    return;
  if (pattern.local)
    noteLocal(context, *pattern.local, pattern.span,
              staged.of(&pattern, pattern.type));
  if (pattern.constructor)
    noteGlobal(context, *pattern.constructor, pattern.constructorSpan);
  for (const Pattern *part : pattern.parts)
    notePattern(context, staged, *part);
}

void noteTerm(Context &context, const StagedTypes &staged, const Expr &expr) {
  checkStackDepth();
  if (!context.session.options.index)
    return;
  TypeId type = staged.of(&expr, expr.type);
  if (expr.global)
    noteGlobal(context, *expr.global, expr.span);
  else if (expr.kind == ExprKind::Local)
    noteLocal(context, *expr.local, expr.span, type);
  else if (expr.kind == ExprKind::Lambda)
    noteLocal(context, *expr.local, expr.local->span,
              context.types.param(type));
  if (expr.group)
    for (const Binding &binding : expr.group->bindings)
      noteLocal(context, *binding.local, binding.local->span,
                staged.of(binding.local, binding.type));
  for (const Branch &branch : expr.branches)
    notePattern(context, staged, *branch.pattern);

  TypeId stagedUse = staged.useOf(expr).value_or(type);
  if (expr.usedAt && expr.usedAt != expr.type)
    context.session.noteCoercion(expr.span, expr.type, *expr.usedAt);
  else if (context.rules.stagesAreCoercions && stagedUse != type)
    context.session.noteCoercion(expr.span, type, stagedUse);
  forEachChild(expr,
               [&](const Expr &child) { noteTerm(context, staged, child); });
}

} // namespace subsume::nominal
