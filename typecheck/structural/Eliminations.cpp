// The forms that take a value apart: application and projection. A subject of
// type Bot never has a value, so the whole is just the subject.

#include "typecheck/structural/Bidirectional.h"

#include <fmt/core.h>

namespace subsume {
namespace {

using core::Term;

/// Zhou 6.3: a result is dropped if another is strictly below it, or if an
/// earlier one is equivalent.
std::vector<size_t> leastOf(StructuralRules &rules, Span span,
                            const std::vector<TypeId> &results) {
  std::vector<size_t> kept;
  for (size_t i = 0; i < results.size(); ++i) {
    auto isBelowNew = [&](size_t k) {
      return rules.holds(span, results[k], results[i]);
    };
    if (std::any_of(kept.begin(), kept.end(), isBelowNew))
      continue;
    std::erase_if(kept, [&](size_t k) {
      return rules.holds(span, results[i], results[k]);
    });
    kept.push_back(i);
  }
  return kept;
}

/// "did you mean", from the labels of the records that `type` can be used as.
std::optional<std::string> nearLabel(StructuralRules &rules,
                                     const TypeStore &types, TypeId type,
                                     const Shape &shape) {
  std::vector<std::string_view> labels;
  for (TypeId record :
       rules.expose(type, {.kind = TypeKind::Record, .span = shape.span}))
    for (TypeId member : types.operands(record))
      labels.push_back(types.label(member).text());
  if (auto near = nearestName(shape.label.text(), labels))
    return fmt::format("did you mean {}?", backquoted(*near));
  return std::nullopt;
}

} // namespace

void Bidirectional::rejectShape(TypeId type, const Shape &shape,
                                std::string message) {
  std::vector<Note> notes;
  if (std::optional<std::string> hint = rules->exposureHint(type, shape))
    notes.push_back({std::move(*hint)});
  if (!shape.label.empty())
    if (std::optional<std::string> near = nearLabel(*rules, types, type, shape))
      notes.push_back({std::move(*near)});
  reject(ErrorClass::Type, shape.span, std::move(message), std::move(notes));
}

std::vector<TypeId> Bidirectional::exposeOrReject(const Term &term,
                                                  const Shape &shape,
                                                  std::string_view complaint) {
  Shape placed = shape;
  if (!placed.span.known())
    placed.span = term.span;
  std::vector<TypeId> candidates = rules->expose(term.type, placed);
  if (candidates.empty())
    rejectShape(term.type, placed,
                fmt::format("this has type {}, {}", session.show(term.type),
                            complaint));
  return candidates;
}

const Term *Bidirectional::absurd(const Term *subject, const Term *written) {
  // The subject may stand for something else already, so this is a new node.
  const Term *whole = program.make(core::Coerce{
      {subject->span, botType},
      program.derivesCoercions() ? rules->derive(botType, botType) : underived,
      subject});
  leftOut.terms[whole] = written;
  return whole;
}

const Term *
Bidirectional::takeApart(const Term *subject,
                         const std::vector<TypeId> &candidates,
                         const std::function<TypeId(TypeId)> &resultOf,
                         const std::function<const Term *(const Term *)> &use) {
  if (candidates[0] == botType)
    return eliminate(subject, botType);
  if (candidates.size() == 1)
    return use(eliminate(subject, candidates[0]));

  std::vector<TypeId> results, least;
  results.reserve(candidates.size());
  for (TypeId candidate : candidates)
    results.push_back(resultOf(candidate));
  std::vector<size_t> kept = leastOf(*rules, subject->span, results);
  least.reserve(kept.size());
  for (size_t i : kept)
    least.push_back(results[i]);
  TypeId type = types.intersection(least);
  // Erased, an intersection is one value, and is taken apart once.
  if (kept.size() == 1 || !program.derivesCoercions())
    return program.coerce(use(eliminate(subject, candidates[kept[0]])),
                          underived, type);

  core::VariableId whole = temporary(*subject);
  std::vector<const Term *> parts;
  parts.reserve(kept.size());
  for (size_t i : kept)
    parts.push_back(
        use(eliminate(program.reference(subject->span, whole), candidates[i])));
  return program.let(whole, subject,
                     program.make(core::Intersect{{parts[0]->span, type},
                                                  program.list(parts)}));
}

const Term *Bidirectional::application(const syntax::ApplyExpr &expr) {
  std::vector<const syntax::ApplyExpr *> spine{&expr};
  while (spine.back()->function->is<syntax::ApplyExpr>())
    spine.push_back(&spine.back()->function->as<syntax::ApplyExpr>());
  const Term *term = synthesize(*spine.back()->function);
  for (; !spine.empty(); spine.pop_back())
    term = apply(term, *spine.back());
  return term;
}

const Term *Bidirectional::apply(const Term *function,
                                 const syntax::ApplyExpr &expr) {
  bool isSurplus = expr.function->is<syntax::ApplyExpr>();
  std::vector<TypeId> arrows = exposeOrReject(
      *function, {.kind = TypeKind::Arrow, .span = expr.function->span},
      isSurplus ? "so it takes no further argument" : "which is no function");
  if (arrows[0] == botType) {
    function = eliminate(function, botType);
    return absurd(function,
                  program.make(core::Apply{{expr.span, botType},
                                           function,
                                           synthesize(*expr.argument)}));
  }
  if (arrows.size() > 1)
    return applyOverloaded(function, std::move(arrows),
                           synthesize(*expr.argument), expr.span);
  return program.make(
      core::Apply{{expr.span, types.result(arrows[0])},
                  eliminate(function, arrows[0]),
                  check(*expr.argument, types.param(arrows[0]))});
}

const Term *Bidirectional::applyOverloaded(const Term *function,
                                           std::vector<TypeId> arrows,
                                           const Term *argument, Span span) {
  std::erase_if(arrows, [&](TypeId arrow) {
    return !rules->holds(argument->span, argument->type, types.param(arrow));
  });
  if (arrows.empty())
    reject(ErrorClass::Type, argument->span,
           fmt::format("no function of {} takes {}",
                       session.show(function->type),
                       session.show(argument->type)));
  // The call may be made at several arrows, with one value of each operand.
  core::VariableId callee = temporary(*function), value = temporary(*argument);
  const Term *calls = takeApart(
      program.reference(function->span, callee), arrows,
      [&](TypeId arrow) { return types.result(arrow); },
      [&](const Term *one) {
        return program.make(
            core::Apply{{span, types.result(one->type)},
                        one,
                        subsume(program.reference(argument->span, value),
                                types.param(one->type))});
      });
  return program.let(callee, function, program.let(value, argument, calls));
}

const Term *Bidirectional::field(const syntax::FieldExpr &expr) {
  const Term *record = synthesize(*expr.record);
  Symbol label = expr.label.symbol;
  Shape shape{
      .kind = TypeKind::Record, .label = label, .span = expr.label.span};
  std::vector<TypeId> records = rules->expose(record->type, shape);
  if (records.empty())
    rejectShape(record->type, shape,
                fmt::format("{} has no field {}", session.show(record->type),
                            backquoted(label.text())));
  if (records[0] == botType) {
    record = eliminate(record, botType);
    return absurd(
        record, program.make(core::Field{{expr.span, botType}, record, label}));
  }
  auto typeIn = [&](TypeId candidate) {
    return types.fieldType(*types.findMember(candidate, label));
  };
  return takeApart(record, records, typeIn, [&](const Term *one) {
    return program.make(
        core::Field{{expr.span, typeIn(one->type)}, one, label});
  });
}

const Term *Bidirectional::component(const syntax::ComponentExpr &expr) {
  const Term *tuple = synthesize(*expr.tuple);
  if (expr.number == 0)
    reject(ErrorClass::Type, expr.numberSpan,
           "the components of a tuple count from 1");
  Shape shape{
      .kind = TypeKind::Tuple, .length = expr.number, .span = expr.numberSpan};
  std::vector<TypeId> tuples = rules->expose(tuple->type, shape);
  if (tuples.empty())
    rejectShape(tuple->type, shape,
                fmt::format("{} has no component {}", session.show(tuple->type),
                            expr.number));
  uint32_t index = expr.number - 1;
  if (tuples[0] == botType) {
    tuple = eliminate(tuple, botType);
    return absurd(
        tuple, program.make(core::Project{{expr.span, botType}, tuple, index}));
  }
  auto typeIn = [&](TypeId one) { return types.operands(one)[index]; };
  return takeApart(tuple, tuples, typeIn, [&](const Term *one) {
    return program.make(
        core::Project{{expr.span, typeIn(one->type)}, one, index});
  });
}

} // namespace subsume
