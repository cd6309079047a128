#include "typecheck/iso/MergeRules.h"

#include "support/DeepStack.h"
#include "typecheck/structural/Bidirectional.h"

#include <fmt/core.h>

namespace subsume::iso {

using core::Term;

namespace {

bool isMerge(const syntax::Expr &expr) {
  return expr.is<syntax::BinaryExpr>() &&
         expr.as<syntax::BinaryExpr>().op == syntax::Operator::Merge;
}

bool areSameLiteral(const syntax::Expr &left, const syntax::Expr &right) {
  if (!left.is<syntax::LiteralExpr>() || !right.is<syntax::LiteralExpr>())
    return false;
  auto contents = [](const syntax::Expr &expr) {
    const syntax::Literal &value = expr.as<syntax::LiteralExpr>().literal;
    return std::tie(value.kind, value.boolean, value.integer, value.real,
                    value.string);
  };
  return contents(left) == contents(right);
}

} // namespace

TypeId MergeRules::Resolver::resolveRecord(const syntax::RecordType &type) {
  std::vector<TypeId> singles;
  for (const syntax::FieldType &field : type.fields)
    singles.push_back(
        types.record({types.field(field.label.symbol, resolve(*field.type))}));
  return types.intersection(singles);
}

ClaimAnswer MergeRules::claimOther(const syntax::Claim &claim, Detail detail) {
  const auto &disjoint = claim.as<syntax::DisjointClaim>();
  TypeId left = resolver().resolve(*disjoint.left);
  TypeId right = resolver().resolve(*disjoint.right);
  ClaimAnswer answer{answerFor(disjointness.holds(left, right))};
  if (detail >= Detail::Reasons && answer.answer == Answer::No)
    answer.reasons = disjointness.overlap(left, right).lines();
  if (detail == Detail::Derivation)
    answer.derivation = disjointness.derive(left, right);
  return answer;
}

std::vector<Note> MergeRules::overlapNotes(TypeId left, TypeId right) {
  std::vector<Note> notes;
  for (std::string &line : disjointness.overlap(left, right).lines())
    notes.push_back({std::move(line)});
  return notes;
}

/// The unfoldings are merged, but may overlap where the `mu`s do not: a
/// variable is disjoint from every `mu` (Fig. 7.3), and unfolds to one. Two
/// `mu`s that overlap are harmless, since only casts of one value can have both
/// types. A field or a result needs no such test: it is disjoint if the whole
/// is.
void MergeRules::requireUnambiguous(Span span, TypeList mus) {
  for (size_t i = 1; i < mus.size(); ++i)
    for (TypeId earlier : mus.first(i)) {
      TypeId left = types.unfold(earlier), right = types.unfold(mus[i]);
      if (disjointness.holds(left, right) ||
          !disjointness.holds(earlier, mus[i]))
        continue;
      std::vector<Note> notes = overlapNotes(left, right);
      notes.push_back({"say which is meant, as in `unfold [T] e`"});
      reject(ErrorClass::Disjointness, span,
             fmt::format("this `unfold` is ambiguous: the unfoldings of {} and "
                         "{} are not disjoint",
                         session.show(earlier), session.show(mus[i])),
             std::move(notes));
    }
}

// TypingM-Merge (Fig. 7.6)
void MergeRules::add(Merge &merge, const Term *part) {
  if (auto found = disjointness.findOverlap(merge.operands, part->type)) {
    const Term *rival = merge.parts[found->first.owner];
    std::vector<Note> notes = overlapNotes(found->first.type, found->second);
    notes.push_back({"this is the other part", rival->span});
    reject(ErrorClass::Disjointness, part->span,
           fmt::format("this merge is ambiguous: {} is not disjoint from {}",
                       session.show(part->type), session.show(rival->type)),
           std::move(notes));
  }
  merge.operands.add(part->type, merge.parts.size());
  merge.parts.push_back(part);
}

const Term *MergeRules::intersect(Span span,
                                  const std::vector<const Term *> &parts) {
  if (parts.size() == 1)
    return parts.front();
  std::vector<TypeId> partTypes;
  partTypes.reserve(parts.size());
  for (const Term *part : parts)
    partTypes.push_back(part->type);
  core::Program &program = session.program;
  return program.make(core::Intersect{{span, types.intersection(partTypes)},
                                      program.list(parts)});
}

void MergeRules::gather(Bidirectional &elaborator, const syntax::Expr &expr,
                        Merge &merge) {
  checkStackDepth();
  if (!isMerge(expr)) {
    add(merge, elaborator.synthesize(expr));
    return;
  }
  const auto &binary = expr.as<syntax::BinaryExpr>();
  if (areSameLiteral(*binary.left, *binary.right)) { // TypingM-MergeV
    add(merge, intersect(expr.span, {elaborator.synthesize(*binary.left),
                                     elaborator.synthesize(*binary.right)}));
    return;
  }
  gather(elaborator, *binary.left, merge);
  gather(elaborator, *binary.right, merge);
}

const Term *MergeRules::elaborate(Bidirectional &elaborator,
                                  const syntax::Expr &expr, Expected expected) {
  if (!isMerge(expr))
    return IsoRules::elaborate(elaborator, expr, expected);
  Merge merge{{}, OperandGroups(types)};
  gather(elaborator, expr, merge);
  return intersect(expr.span, merge.parts);
}

const Term *MergeRules::record(Bidirectional &,
                               const syntax::RecordExpr &literal,
                               core::TermList values) {
  core::Program &program = session.program;
  if (values.empty()) {
    const Term *unit = program.literal(literal.span, std::monostate());
    return program.coerce(unit, derive(unitType, topType), topType);
  }
  Merge merge{{}, OperandGroups(types)};
  for (size_t i = 0; i < values.size(); ++i) {
    syntax::Name label = literal.fields[i].label;
    TypeId type = types.record({types.field(label.symbol, values[i]->type)});
    Span span = values.size() == 1 ? literal.span : label.span;
    add(merge, program.make(core::Record{{span, type},
                                         program.list({label.symbol}),
                                         program.list({values[i]})}));
  }
  return intersect(literal.span, merge.parts);
}

} // namespace subsume::iso
