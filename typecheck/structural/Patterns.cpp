#include "typecheck/structural/Patterns.h"

#include "support/DeepStack.h"
#include "typecheck/shared/Operators.h"

#include <fmt/core.h>

namespace subsume {

using core::Pattern;
using core::PatternKind;

CheckedPattern PatternChecker::check(const syntax::Pattern &pattern,
                                     TypeId subject) {
  result = {};
  bound.clear();
  result.pattern = visit(pattern, subject);
  requireDistinct(bound, "variable");
  return result;
}

const Pattern *PatternChecker::visit(const syntax::Pattern &pattern,
                                     TypeId subject) {
  checkStackDepth();
  switch (pattern.kind) {
  case syntax::PatternKind::Wildcard:
    break;
  case syntax::PatternKind::Variable:
    bound.push_back(pattern.as<syntax::VariablePattern>().name);
    return program.make(
        Pattern{.kind = PatternKind::Bind,
                .span = pattern.span,
                .type = subject,
                .variable = elaborator.bind(bound.back(), subject)});
  case syntax::PatternKind::Literal:
    return literal(pattern.as<syntax::LiteralPattern>(), subject);
  case syntax::PatternKind::Constructor:
    return tag(pattern.as<syntax::ConstructorPattern>(), subject);
  case syntax::PatternKind::Tuple:
    return tuple(pattern.as<syntax::TuplePattern>(), subject);
  case syntax::PatternKind::Annotated:
    return annotated(pattern.as<syntax::AnnotatedPattern>(), subject);
  }
  return program.make(Pattern{PatternKind::Wildcard, pattern.span, subject});
}

TypeId PatternChecker::expose(TypeId subject, const Shape &shape,
                              std::string_view what) {
  std::vector<TypeId> views;
  if (subject == botType)
    views = {botType};
  else
    views = rules.expose(subject, shape);
  if (views.empty())
    elaborator.rejectShape(
        subject, shape,
        fmt::format("this pattern matches {}, but the value has type {}", what,
                    session.show(subject)));
  result.isAbsurd = result.isAbsurd || views[0] == botType;
  return views[0];
}

std::span<const Pattern *const>
PatternChecker::visitAll(syntax::List<const syntax::Pattern *> patterns,
                         TypeList subjects) {
  std::vector<const Pattern *> parts;
  for (size_t i = 0; i < patterns.size(); ++i)
    parts.push_back(visit(*patterns[i], subjects[i]));
  return program.list(parts);
}

const Pattern *
PatternChecker::unreached(Pattern written,
                          syntax::List<const syntax::Pattern *> parts) {
  if (!result.isDead || rules.typesDeadBranches())
    written.parts = visitAll(parts, std::vector(parts.size(), botType));
  const Pattern *blank =
      program.make(Pattern{PatternKind::Wildcard, written.span});
  elaborator.leftOut.patterns[blank] = program.make(written);
  return blank;
}

/// `pattern`, which is for an exposed type, as a pattern for `subject`.
const Pattern *PatternChecker::seenFrom(TypeId subject,
                                        const Pattern &pattern) {
  const Pattern *inner = program.make(pattern);
  if (pattern.type == subject)
    return inner;
  return program.make(
      Pattern{.kind = PatternKind::Coerce,
              .span = pattern.span,
              .type = subject,
              .parts = program.list({inner}),
              .coercion = program.derivesCoercions()
                              ? rules.eliminate(subject, pattern.type)
                              : underived});
}

const Pattern *PatternChecker::literal(const syntax::LiteralPattern &pattern,
                                       TypeId subject) {
  core::Constant value = constantOf(program, pattern.literal);
  TypeId own = core::typeOf(value);
  TypeId view = expose(subject, {.kind = types.kind(own), .span = pattern.span},
                       session.show(own));
  if (view == botType)
    return unreached(
        {.kind = PatternKind::Literal, .span = pattern.span, .literal = value},
        {});
  return seenFrom(subject, {.kind = PatternKind::Literal,
                            .span = pattern.span,
                            .type = view,
                            .literal = value});
}

const Pattern *PatternChecker::tuple(const syntax::TuplePattern &pattern,
                                     TypeId subject) {
  auto length = static_cast<uint32_t>(pattern.components.size());
  TypeId view =
      expose(subject, {TypeKind::Tuple, {}, length, true, pattern.span},
             fmt::format("a tuple of {}", length));
  if (view == botType)
    return unreached({PatternKind::Tuple, pattern.span}, pattern.components);
  return seenFrom(subject,
                  {PatternKind::Tuple, pattern.span, view,
                   visitAll(pattern.components, types.operands(view))});
}

const Pattern *PatternChecker::tag(const syntax::ConstructorPattern &pattern,
                                   TypeId subject) {
  Symbol name = pattern.name.symbol;
  TypeId view = expose(
      subject, {.kind = TypeKind::Variant, .span = pattern.span}, "a tag");
  Pattern written{
      .kind = PatternKind::Construct, .span = pattern.span, .tag = name};
  if (view == botType)
    return unreached(written, pattern.arguments);
  std::optional<TypeId> member = types.findMember(view, name);
  if (!member) {
    session.warn(ErrorClass::Coverage, pattern.name.span,
                 fmt::format("this branch is never taken: {} has no tag {}",
                             session.show(subject), backquoted(name.text())));
    result.isDead = true;
    return unreached(written, pattern.arguments);
  }
  TypeList payloads = types.operands(*member);
  if (payloads.size() != pattern.arguments.size())
    reject(ErrorClass::Type, pattern.span,
           fmt::format("the tag {} takes {} in {}, but this pattern has {}",
                       backquoted(name.text()),
                       countOfArguments(payloads.size()), session.show(subject),
                       pattern.arguments.size()));
  return seenFrom(subject, {.kind = PatternKind::Construct,
                            .span = pattern.span,
                            .type = view,
                            .parts = visitAll(pattern.arguments, payloads),
                            .tag = name});
}

const Pattern *
PatternChecker::annotated(const syntax::AnnotatedPattern &pattern,
                          TypeId subject) {
  TypeId written = rules.resolver().resolve(*pattern.type);
  // A dead pattern's parts are at Bot even in a calculus that has none.
  if (subject != botType)
    rules.require(pattern.span, subject, written);
  const Pattern *inner = visit(*pattern.pattern, written);
  if (written == subject)
    return inner;
  session.noteCoercion(pattern.span, subject, written);
  return program.make(Pattern{.kind = PatternKind::Coerce,
                              .span = pattern.span,
                              .type = subject,
                              .parts = program.list({inner}),
                              .coercion = program.derivesCoercions()
                                              ? rules.derive(subject, written)
                                              : underived});
}

/// Below an annotation the pattern has a type of its own, and a value has only
/// the tags that both that and the subject's type allow.
TypeId PatternChecker::viewedBy(TypeId type, const Pattern &pattern) {
  if (type == pattern.type || pattern.kind == PatternKind::Literal)
    return pattern.type;
  Shape shape{types.kind(pattern.type),
              {},
              static_cast<uint32_t>(pattern.parts.size()),
              true,
              pattern.span};
  std::vector<TypeId> views = rules.expose(type, shape);
  if (views.empty() || views[0] == botType)
    return pattern.type;
  if (views[0] == pattern.type || pattern.kind == PatternKind::Tuple)
    return views[0];
  std::vector<TypeId> common;
  for (TypeId member : types.operands(views[0]))
    if (auto other = types.findMember(pattern.type, types.label(member));
        other && types.operands(*other).size() == types.operands(member).size())
      common.push_back(member);
  return types.variant(std::move(common));
}

} // namespace subsume
