#include "typecheck/nominal/tree/Names.h"

#include "support/DeepStack.h"
#include "typecheck/shared/Bindings.h"
#include "typecheck/shared/Operators.h"

#include <fmt/core.h>
#include <unordered_set>

namespace subsume::nominal {
namespace {

Expr *makeExpr(Arena &arena, ExprKind kind, Span span,
               const std::vector<Expr *> &parts = {}) {
  Expr *expr = arena.make(Expr{kind});
  expr->span = span;
  expr->parts = arena.copy(parts);
  return expr;
}

Expr *annotate(Arena &arena, Expr *expr, TypeId type, Span span) {
  Expr *annotated = makeExpr(arena, ExprKind::Annotated, span, {expr});
  annotated->annotation = type;
  return annotated;
}

class NameResolver {
public:
  explicit NameResolver(Context &context)
      : context(context), arena(context.arena) {}

  Expr *resolve(const syntax::Expr &expr);
  /// Leaves the names of the bindings in scope.
  std::vector<Group *> resolveBindings(syntax::List<syntax::Binding> bindings,
                                       bool isRecursive);
  Branch resolveBranch(syntax::List<const syntax::Pattern *> patterns,
                       const syntax::Expr &body);

  std::vector<const Global *> callees;

private:
  /// The annotations of a binding's parameters, and then of its result.
  using Header = std::vector<std::optional<TypeId>>;

  Expr *resolveParts(ExprKind kind, Span span,
                     syntax::List<const syntax::Expr *> parts);
  Expr *resolveParts(ExprKind kind, Span span,
                     std::initializer_list<const syntax::Expr *> parts) {
    return resolveParts(kind, span, std::span(parts.begin(), parts.size()));
  }
  Expr *resolveVariable(syntax::Name name);
  Expr *resolveFunction(Span span, syntax::List<syntax::Param> params,
                        const Header &header, const syntax::Expr &body);
  Expr *resolveLambda(const syntax::LambdaExpr &lambda);
  Expr *resolveLet(const syntax::LetExpr &let);
  Expr *resolveCase(Span span, const syntax::Expr &scrutinee,
                    syntax::List<syntax::Branch> branches);
  Expr *resolveBinary(const syntax::BinaryExpr &binary);
  Expr *resolveNegate(const syntax::NegateExpr &negate);
  Pattern *resolvePattern(const syntax::Pattern &pattern,
                          std::vector<syntax::Name> &bound);
  Header resolveHeader(syntax::List<syntax::Param> params,
                       const syntax::Type *result, Annotations::Rigids *rigids);
  void requireFunctions(syntax::List<syntax::Binding> written,
                        std::span<const Binding> bindings) const;
  const Global *constructorNamed(syntax::Name name) const;
  const Local *bind(syntax::Name name);

  Context &context;
  Arena &arena;
  /// The members of `rec` groups that nothing has used yet.
  std::unordered_set<const Local *> unused;
  /// The plain bindings whose right sides are being read.
  std::vector<syntax::Name> beingDefined;
};

const Local *NameResolver::bind(syntax::Name name) {
  const Local *local = arena.make(Local{name.symbol, name.span});
  if (!name.symbol.empty())
    context.terms.bind(name.symbol, {local});
  return local;
}

const Global *NameResolver::constructorNamed(syntax::Name name) const {
  if (Global **found = context.constructors.resolve(name))
    return *found;
  std::string_view text = name.symbol.text();
  const char *hint = text == "True" || text == "False"
                         ? "the values of `Bool` are `true` and `false`"
                     : text == "Z" || text == "S" ? "`import nat` declares it"
                                                  : nullptr;
  if (!hint)
    context.constructors.rejectUnknown(name, "constructor");
  rejectUnbound("constructor", text, name.span, {{hint}});
}

Expr *NameResolver::resolveVariable(syntax::Name name) {
  const TermName *meaning = context.terms.resolve(name);
  if (!meaning) {
    std::string_view text = name.symbol.text();
    for (syntax::Name defined : beingDefined)
      if (defined.symbol == name.symbol)
        rejectUnbound("variable", text, name.span,
                      {{"a binding can use itself only if it is `def rec` or "
                        "`let rec`",
                        defined.span}});
    if (text == "ofInt" || text == "toInt")
      rejectUnbound("variable", text, name.span,
                    {{"`import nat` declares it"}});
    context.terms.rejectUnknown(name, "variable");
  }
  Expr *use = makeExpr(
      arena, meaning->local ? ExprKind::Local : ExprKind::Global, name.span);
  use->local = meaning->local;
  use->global = meaning->global;
  unused.erase(use->local);
  if (use->global && use->global->kind == Global::Kind::Function)
    callees.push_back(use->global);
  return use;
}

Expr *NameResolver::resolveParts(ExprKind kind, Span span,
                                 syntax::List<const syntax::Expr *> parts) {
  std::vector<Expr *> resolved;
  for (const syntax::Expr *part : parts)
    resolved.push_back(resolve(*part));
  return makeExpr(arena, kind, span, resolved);
}

NameResolver::Header
NameResolver::resolveHeader(syntax::List<syntax::Param> params,
                            const syntax::Type *result,
                            Annotations::Rigids *rigids) {
  Header header;
  auto add = [&](const syntax::Type *type) {
    if (!type)
      header.emplace_back();
    else if (rigids)
      header.emplace_back(
          context.annotations.resolveQuantifying(*type, *rigids));
    else
      header.emplace_back(context.annotations.resolve(*type));
  };
  for (const syntax::Param &param : params)
    if (param.kind == syntax::ParamKind::Unit)
      header.emplace_back(unitType);
    else
      add(param.type);
  add(result);
  return header;
}

Expr *NameResolver::resolveFunction(Span span,
                                    syntax::List<syntax::Param> params,
                                    const Header &header,
                                    const syntax::Expr &body) {
  LocalScope scope(context.terms);
  std::vector<const Local *> locals;
  for (const syntax::Param &param : params)
    locals.push_back(bind(param.kind == syntax::ParamKind::Unit
                              ? syntax::Name{Symbol(), param.span}
                              : param.name));
  Expr *function = resolve(body);
  if (header.back())
    function = annotate(arena, function, *header.back(), body.span);
  for (size_t i = params.size(); i-- > 0;) {
    function = makeExpr(arena, ExprKind::Lambda, span, {function});
    function->local = locals[i];
    function->annotation = header[i];
  }
  return function;
}

Expr *NameResolver::resolveLambda(const syntax::LambdaExpr &lambda) {
  return resolveFunction(lambda.span, lambda.params,
                         resolveHeader(lambda.params, nullptr, nullptr),
                         *lambda.body);
}

void NameResolver::requireFunctions(syntax::List<syntax::Binding> written,
                                    std::span<const Binding> bindings) const {
  for (const Binding &binding : bindings) {
    if (!leadingLambdas(binding).empty())
      continue;
    // What this lets pass has no parameter to decrease, and fails later.
    if (!context.rules.recursesOnlyInFunctions)
      return requireRecursiveValues(written);
    reject(ErrorClass::Recursion, binding.local->span,
           fmt::format("the recursive {} is not a function",
                       context.quote(*binding.local)),
           {{"evaluation is by value and all data is finite, so only a "
             "function can be recursive"}});
  }
}

std::vector<Group *>
NameResolver::resolveBindings(syntax::List<syntax::Binding> written,
                              bool isRecursive) {
  std::vector<syntax::Name> names;
  for (const syntax::Binding &binding : written)
    names.push_back(binding.name);
  requireDistinct(names, "name");

  Annotations::Rigids rigids(context.annotations);
  std::vector<Header> headers;
  std::vector<Binding> bindings;
  for (const syntax::Binding &binding : written) {
    headers.push_back(resolveHeader(binding.params, binding.result, &rigids));
    bindings.push_back(
        {.local = isRecursive ? bind(binding.name) : nullptr,
         .headerParams = static_cast<uint32_t>(binding.params.size()),
         .writesResult = binding.result != nullptr});
    if (isRecursive)
      unused.insert(bindings.back().local);
  }
  if (!isRecursive)
    beingDefined.push_back(names[0]);
  for (size_t i = 0; i < written.size(); ++i)
    bindings[i].value = resolveFunction(written[i].span, written[i].params,
                                        headers[i], *written[i].body);
  if (!isRecursive) {
    beingDefined.pop_back();
    bindings[0].local = bind(names[0]);
  }

  Group group{arena.copy(bindings), false, arena.copy(rigids.types),
              arena.copy(rigids.stages)};
  for (const Binding &binding : bindings)
    group.isRecursive |= isRecursive && unused.erase(binding.local) == 0;
  if (group.isRecursive) {
    requireFunctions(written, bindings);
    return {arena.make(group)};
  }
  std::vector<Group *> groups;
  for (Binding &binding : group.bindings) {
    groups.push_back(arena.make(group));
    groups.back()->bindings = {&binding, 1};
  }
  return groups;
}

Expr *NameResolver::resolveLet(const syntax::LetExpr &let) {
  LocalScope scope(context.terms);
  std::vector<Group *> groups = resolveBindings(let.bindings, let.recursive);
  Expr *result = resolve(*let.body);
  for (size_t i = groups.size(); i-- > 0;) {
    result = makeExpr(arena, ExprKind::Let, let.span, {result});
    result->group = groups[i];
  }
  return result;
}

Pattern *NameResolver::resolvePattern(const syntax::Pattern &written,
                                      std::vector<syntax::Name> &bound) {
  checkStackDepth();
  Pattern *pattern = arena.make(Pattern{PatternKind::Wildcard, written.span});
  syntax::List<const syntax::Pattern *> parts;
  switch (written.kind) {
  case syntax::PatternKind::Wildcard:
    break;
  case syntax::PatternKind::Variable:
    bound.push_back(written.as<syntax::VariablePattern>().name);
    pattern->kind = PatternKind::Variable;
    pattern->local = bind(bound.back());
    break;
  case syntax::PatternKind::Literal:
    pattern->kind = PatternKind::Literal;
    pattern->literal = constantOf(context.session.program,
                                  written.as<syntax::LiteralPattern>().literal);
    break;
  case syntax::PatternKind::Constructor:
    pattern->kind = PatternKind::Constructor;
    pattern->constructor =
        constructorNamed(written.as<syntax::ConstructorPattern>().name);
    pattern->constructorSpan =
        written.as<syntax::ConstructorPattern>().name.span;
    parts = written.as<syntax::ConstructorPattern>().arguments;
    break;
  case syntax::PatternKind::Tuple:
    pattern->kind = PatternKind::Tuple;
    parts = written.as<syntax::TuplePattern>().components;
    break;
  case syntax::PatternKind::Annotated:
    pattern->kind = PatternKind::Annotated;
    pattern->annotation = context.annotations.resolve(
        *written.as<syntax::AnnotatedPattern>().type);
    parts = {&written.as<syntax::AnnotatedPattern>().pattern, 1};
    break;
  }
  std::vector<Pattern *> resolved;
  for (const syntax::Pattern *part : parts)
    resolved.push_back(resolvePattern(*part, bound));
  pattern->parts = arena.copy(resolved);
  return pattern;
}

/// The branch's pattern is a Tuple of these.
Branch
NameResolver::resolveBranch(syntax::List<const syntax::Pattern *> patterns,
                            const syntax::Expr &body) {
  LocalScope scope(context.terms);
  std::vector<syntax::Name> bound;
  std::vector<Pattern *> row;
  for (const syntax::Pattern *pattern : patterns)
    row.push_back(resolvePattern(*pattern, bound));
  requireDistinct(bound, "variable");
  Span span = row.empty() ? body.span : row[0]->span.to(row.back()->span);
  return {arena.make(Pattern{PatternKind::Tuple, span, arena.copy(row)}),
          resolve(body), !context.rules.fitsPatterns};
}

Expr *NameResolver::resolveCase(Span span, const syntax::Expr &scrutinee,
                                syntax::List<syntax::Branch> written) {
  Expr *match = resolveParts(ExprKind::Case, span, {&scrutinee});
  std::vector<Branch> branches;
  for (const syntax::Branch &branch : written) {
    branches.push_back(resolveBranch({&branch.pattern, 1}, *branch.body));
    branches.back().pattern = branches.back().pattern->parts[0];
  }
  match->branches = arena.copy(branches);
  return match;
}

Expr *NameResolver::resolveBinary(const syntax::BinaryExpr &binary) {
  ExprKind kind = binary.op == syntax::Operator::And  ? ExprKind::And
                  : binary.op == syntax::Operator::Or ? ExprKind::Or
                                                      : ExprKind::Operation;
  Expr *operation =
      resolveParts(kind, binary.span, {binary.left, binary.right});
  if (kind == ExprKind::Operation)
    operation->primitive = primitiveOf(binary.op);
  operation->operatorSpan = binary.operatorSpan;
  return operation;
}

Expr *NameResolver::resolveNegate(const syntax::NegateExpr &negate) {
  Expr *operand = resolve(*negate.operand);
  // The guard compares `-3` with the same literal in a pattern.
  if (auto *number = std::get_if<int64_t>(&operand->literal);
      number && *number >= 0) {
    *number = -*number;
    operand->span = negate.span;
    return operand;
  }
  Expr *negation = makeExpr(arena, ExprKind::Operation, negate.span, {operand});
  negation->primitive = core::Primitive::Negate;
  negation->operatorSpan = negate.span;
  return negation;
}

Expr *NameResolver::resolve(const syntax::Expr &expr) {
  using namespace syntax;
  using Kind = nominal::ExprKind;
  checkStackDepth();
  switch (expr.kind) {
  case syntax::ExprKind::Variable:
    return resolveVariable(expr.as<VariableExpr>().name);
  case syntax::ExprKind::Constructor: {
    auto *use = makeExpr(arena, Kind::Global, expr.span);
    use->global = constructorNamed(expr.as<ConstructorExpr>().name);
    return use;
  }
  case syntax::ExprKind::Literal: {
    auto *literal = makeExpr(arena, Kind::Literal, expr.span);
    literal->literal =
        constantOf(context.session.program, expr.as<LiteralExpr>().literal);
    return literal;
  }
  case syntax::ExprKind::Annotated: {
    auto *inner = resolve(*expr.as<AnnotatedExpr>().expr);
    return annotate(arena, inner,
                    context.annotations.resolve(*expr.as<AnnotatedExpr>().type),
                    expr.span);
  }
  case syntax::ExprKind::Tuple:
    return resolveParts(Kind::Tuple, expr.span,
                        expr.as<TupleExpr>().components);
  case syntax::ExprKind::Component: {
    const auto &component = expr.as<ComponentExpr>();
    auto *project = resolveParts(Kind::Project, expr.span, {component.tuple});
    project->index = component.number - 1;
    project->operatorSpan = component.numberSpan;
    return project;
  }
  case syntax::ExprKind::Apply:
    return resolveParts(
        Kind::Apply, expr.span,
        {expr.as<ApplyExpr>().function, expr.as<ApplyExpr>().argument});
  case syntax::ExprKind::Lambda:
    return resolveLambda(expr.as<LambdaExpr>());
  case syntax::ExprKind::Let:
    return resolveLet(expr.as<LetExpr>());
  case syntax::ExprKind::LetPattern: {
    const auto &let = expr.as<LetPatternExpr>();
    const syntax::Branch only{let.pattern, let.body};
    return resolveCase(expr.span, *let.value, {&only, 1});
  }
  case syntax::ExprKind::If: {
    const auto &choice = expr.as<IfExpr>();
    return resolveParts(
        Kind::If, expr.span,
        {choice.condition, choice.thenBranch, choice.elseBranch});
  }
  case syntax::ExprKind::Case:
    return resolveCase(expr.span, *expr.as<CaseExpr>().scrutinee,
                       expr.as<CaseExpr>().branches);
  case syntax::ExprKind::Binary:
    return resolveBinary(expr.as<BinaryExpr>());
  case syntax::ExprKind::Negate:
    return resolveNegate(expr.as<NegateExpr>());
  default:
    internalError("a term reached a calculus that lacks its form");
  }
}

} // namespace

std::vector<Group *> resolveDefinition(Context &context,
                                       const syntax::DefDecl &decl) {
  LocalScope scope(context.terms);
  return NameResolver(context).resolveBindings(decl.bindings, decl.recursive);
}

Expr *resolveExpr(Context &context, const syntax::Expr &expr) {
  return NameResolver(context).resolve(expr);
}

Equation resolveEquation(Context &context, const syntax::Equation &equation) {
  NameResolver resolver(context);
  Branch branch = resolver.resolveBranch(equation.patterns, *equation.body);
  return {branch, std::move(resolver.callees)};
}

Group *groupFor(Context &context, Expr *value, std::optional<TypeId> header,
                TypeList stages) {
  Arena &arena = context.arena;
  Binding binding{.local = arena.make(Local{Symbol("it"), value->span}),
                  .value = header ? annotate(arena, value, *header, value->span)
                                  : value,
                  .writesResult = header.has_value()};
  return arena.make(Group{.bindings = {arena.make(binding), 1},
                          .rigidStages = arena.copy(stages)});
}

} // namespace subsume::nominal
