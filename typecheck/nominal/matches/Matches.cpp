#include "typecheck/nominal/matches/Matches.h"

#include "support/DeepStack.h"

#include <fmt/core.h>

namespace subsume::nominal {
namespace {

bool hasNoConstructor(const TypeStore &types, TypeId type) {
  return types.is(type, TypeKind::Data) &&
         types.datatypeOf(type).constructors.empty();
}

/// Whether a part of it is matched against a type that has no values.
bool isAbsurd(const TypeStore &types, const Pattern &typed) {
  checkStackDepth();
  return hasNoConstructor(types, typed.type) ||
         std::any_of(
             typed.parts.begin(), typed.parts.end(),
             [&](const Pattern *part) { return isAbsurd(types, *part); });
}

/// Gathers rows for the shared algorithm, which reads the forms of patterns.
class Matrix final : public CoverageTypes {
public:
  explicit Matrix(Context &context) : context(context) {}

  void addRow(std::span<Pattern *const> patterns) {
    rows.emplace_back();
    for (const Pattern *pattern : patterns)
      rows.back().push_back(formOf(*pattern));
  }
  Coverage check(TypeList columns, Span span) {
    return checkCoverage(context.types, *this, columns, rows, span);
  }

private:
  TypeId viewedBy(TypeId type, const core::Pattern &) override { return type; }
  bool isEmpty(TypeId type) override {
    return hasNoConstructor(context.types, type);
  }

  const core::Pattern *formOf(const Pattern &pattern) {
    checkStackDepth();
    std::vector<const core::Pattern *> parts;
    for (const Pattern *part : pattern.parts)
      parts.push_back(formOf(*part));
    core::Pattern form{.kind = core::PatternKind::Wildcard,
                       .span = pattern.span,
                       .parts = arena.copy(parts),
                       .literal = pattern.literal};
    if (pattern.kind == PatternKind::Literal) {
      form.kind = core::PatternKind::Literal;
    } else if (pattern.kind == PatternKind::Tuple) {
      form.kind = core::PatternKind::Tuple;
    } else if (pattern.constructor) {
      form.kind = core::PatternKind::Construct;
      form.tag = pattern.constructor->name;
    } else if (pattern.annotation) {
      std::optional<DatatypeId> named = datatypeNamedBy(context, pattern);
      if (!named || !context.rules.fitsPatterns)
        return parts[0];
      form.kind = core::PatternKind::Among;
      form.tags = arena.copy(context.datatypes.tagsOf(*named));
    }
    return arena.make(form);
  }

  Context &context;
  Arena arena;
  std::vector<std::vector<const core::Pattern *>> rows;
};

std::pair<FileId, uint32_t> placeOf(const Branch &branch) {
  return {branch.pattern->span.file, branch.pattern->span.begin};
}

} // namespace

Coverage coverageOf(Context &context, const Expr &match, TypeId scrutinee) {
  Matrix matrix(context);
  for (const Branch &branch : match.branches)
    matrix.addRow({&branch.pattern, 1});
  return matrix.check({&scrutinee, 1}, match.span);
}

Diagnostic missingBranch(Context &context, const Expr &match, TypeId scrutinee,
                         const Coverage &coverage) {
  // The pattern of a `let` stands before its scrutinee.
  bool isLet =
      !match.branches.empty() &&
      match.branches[0].pattern->span.begin < match.parts[0]->span.begin;
  std::string missing = backquoted((*coverage.missing)[0]);
  return {Severity::Error,
          ErrorClass::Coverage,
          isLet ? match.branches[0].pattern->span : match.span,
          isLet ? "this pattern does not match " + missing
                : "this `case` has no branch for " + missing,
          {{fmt::format("{} has type {}", context.quote(*match.parts[0]),
                        context.session.show(scrutinee))}}};
}

void requireCoverage(Context &context, const Global &function, TypeId member,
                     Span span) {
  Matrix matrix(context);
  for (const Equation &equation : function.equations)
    matrix.addRow(equation.branch.pattern->parts);
  std::vector<TypeId> columns;
  for (TypeId rest = member; columns.size() < function.arity;
       rest = context.types.result(rest))
    columns.push_back(context.types.param(rest));
  Coverage coverage = matrix.check(columns, span);
  if (!coverage.missing)
    return;
  std::string call = function.name.str();
  for (const std::string &value : *coverage.missing)
    call += " " + asArgument(value);
  reject(ErrorClass::Coverage, span,
         fmt::format("no equation matches {}, which the type {} allows",
                     backquoted(call), context.session.show(member)));
}

void Reachability::add(const Group &typed) {
  for (const Binding &binding : typed.bindings)
    add(*binding.value);
}

void Reachability::add(const Expr &typed) {
  checkStackDepth();
  if (typed.kind == ExprKind::Case) {
    TypeId scrutinee = typed.parts[0]->type;
    Coverage coverage = coverageOf(context, typed, scrutinee);
    if (coverage.missing)
      throw CompileError(missingBranch(context, typed, scrutinee, coverage));
    for (size_t i = 0; i < typed.branches.size(); ++i) {
      const Branch &branch = typed.branches[i];
      Reach &best = reach[placeOf(branch)];
      best = std::max(best, coverage.isReachable[i] ? Reach::Taken
                            : isAbsurd(context.types, *branch.pattern)
                                ? Reach::Absurd
                                : Reach::Hidden);
    }
  }
  forEachChild(typed, [this](const Expr &child) { add(child); });
}

void Reachability::warn(const Expr &original,
                        const std::function<bool(const Branch &)> &canBeLive) {
  checkStackDepth();
  if (original.kind != ExprKind::Case)
    return forEachChild(original,
                        [&](const Expr &child) { warn(child, canBeLive); });
  warn(*original.parts[0], canBeLive);
  for (const Branch &branch : original.branches) {
    auto known = reach.find(placeOf(branch));
    bool isLive = known != reach.end();
    if (isLive && known->second == Reach::Taken)
      warn(*branch.body, canBeLive);
    else if (isLive || !canBeLive(branch))
      context.session.warn(
          ErrorClass::Coverage, branch.pattern->span,
          "this branch is never taken",
          {{isLive && known->second == Reach::Hidden
                ? "the branches before it leave no value for it"
                : fmt::format("the type of {} has no value that it matches",
                              context.quote(*original.parts[0]))}});
  }
}

std::string asArgument(const std::string &value) {
  bool isAtom = value[0] == '(' || value[0] == '"' ||
                (value[0] != '-' && value.find(' ') == std::string::npos);
  return isAtom ? value : "(" + value + ")";
}

} // namespace subsume::nominal
