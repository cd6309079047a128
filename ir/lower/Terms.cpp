// The rule for each form of term.
#include "ir/core/CoercionPrinter.h"
#include "ir/lower/Match.h"
#include "ir/lower/TermLowering.h"
#include "support/DeepStack.h"

namespace subsume::lowering {

using namespace core;

const Term &TermLowering::strip(const Term &term) {
  for (const Term *inner = &term;;) {
    if (inner->kind == TermKind::Coerce &&
        conversions.of(inner->as<Coerce>().coercion) == noConversion)
      inner = inner->as<Coerce>().operand;
    else if (inner->kind == TermKind::TypeLambda && !isAbstraction(*inner))
      inner = inner->as<TypeLambda>().body;
    else if (inner->kind == TermKind::TypeApply &&
             !passesEvidence(inner->as<TypeApply>()))
      inner = inner->as<TypeApply>().operand;
    else if (inner->kind == TermKind::Pack && !program.derivesCoercions())
      inner = inner->as<Pack>().contents;
    else
      return *inner;
  }
}

/// Makes the bindings that `term` starts with, and gives what is left of it.
const Term &TermLowering::bindBefore(const Term &term) {
  for (const Term *rest = &strip(term);; rest = &strip(*rest)) {
    if (rest->kind == TermKind::Let) {
      bindLet(rest->as<Let>());
      rest = rest->as<Let>().body;
    } else if (rest->kind == TermKind::LetRec) {
      bindGroup(rest->as<LetRec>().bindings);
      rest = rest->as<LetRec>().body;
    } else if (rest->kind == TermKind::Unpack) {
      const auto &unpack = rest->as<Unpack>();
      Atoms fields = {value(*unpack.package)};
      if (program.derivesCoercions()) {
        Atom package = fields[0];
        fields.clear();
        for (uint32_t n = 0; n <= unpack.evidence.size(); ++n)
          fields.push_back(builder().field(package, plainTag, n));
        bindEvidence(unpack.evidence, fields);
      }
      bind(unpack.contents, {fields.back()});
      rest = unpack.body;
    } else {
      return *rest;
    }
  }
}

void TermLowering::finish(const Term &whole, Destination destination) {
  checkStackDepth();
  const Term &term = bindBefore(whole);
  if (term.kind == TermKind::Case)
    return finishCase(term.as<Case>(), destination);
  if (term.kind == TermKind::If) {
    const auto &choice = term.as<If>();
    BlockId otherwise = builder().newBlock();
    require(builder(), value(*choice.condition), otherwise);
    finishBranch(*choice.whenTrue, destination);
    builder().enter(otherwise);
    return finishBranch(*choice.whenFalse, destination);
  }
  if (destination)
    builder().jump(*destination, {value(term)});
  else if (term.kind == TermKind::Coerce)
    delays.returnForced(builder(), coerce(term));
  else if (term.kind == TermKind::Reference && !delays.sharesResults())
    delays.returnForced(builder(), lookup(term.as<Reference>().variable));
  else
    builder().ret(value(term));
}

void TermLowering::finishBranch(const Term &term, Destination destination) {
  size_t mark = forced.size();
  finish(term, destination);
  forgetForcedSince(mark);
}

void TermLowering::finishCase(const Case &choice, Destination destination) {
  Atom subject = value(*choice.subject);
  auto view = [&](const Pattern &pattern, Atom atom) {
    ConversionSite site =
        siteAt(pattern.span, pattern.type, pattern.parts[0]->type,
               relationOf(program.coercions[pattern.coercion]));
    return converter.convertHeld(site, conversions.of(pattern.coercion), atom);
  };
  auto entries = compileMatch({output, layout, conversions, builder(), view},
                              subject, choice.branches);
  for (size_t n = 0; n < entries.size(); ++n) {
    if (!entries[n])
      continue;
    auto &[block, variables] = *entries[n];
    builder().enter(block);
    for (size_t k = 0; k < variables.size(); ++k)
      bind(variables[k], {builder().blockParam(block, k)});
    finishBranch(*choice.branches[n].body, destination);
  }
}

Atom TermLowering::value(const Term &whole) {
  checkStackDepth();
  const Term &term = bindBefore(whole);
  switch (term.kind) {
  case TermKind::Literal:
    return literal(term.as<Literal>().value);
  case TermKind::Reference:
    return valueOf(term.as<Reference>().variable);
  case TermKind::Lambda:
  case TermKind::TypeLambda:
    return closureOf(term);
  case TermKind::Apply:
  case TermKind::TypeApply:
    return call(term);
  case TermKind::Operation:
    return operations.perform(builder(), term.as<Operation>(),
                              values(term.as<Operation>().operands));
  case TermKind::Tuple:
    return builder().block(plainTag, values(term.as<Tuple>().components));
  case TermKind::Project:
    return project(*term.as<Project>().tuple, {}, term.as<Project>().index);
  case TermKind::Record:
    return record(term.as<Record>());
  case TermKind::Field:
    return project(*term.as<Field>().record, term.as<Field>().label, 0);
  case TermKind::Construct:
    return construct(term.as<Construct>());
  case TermKind::Intersect:
    return intersect(term.as<Intersect>());
  case TermKind::Coerce:
    return delays.force(builder(), coerce(term));
  case TermKind::Pack:
    return pack(term.as<Pack>());
  default:
    BlockId join = builder().newBlock(1);
    finish(term, join);
    builder().enter(join);
    return builder().blockParam(join, 0);
  }
}

Atoms TermLowering::values(TermList terms) {
  Atoms atoms;
  for (const Term *term : terms)
    atoms.push_back(value(*term));
  return atoms;
}

Atom TermLowering::literal(const Constant &constant) {
  if (const auto *integer = std::get_if<int64_t>(&constant))
    return Atom::integer(*integer);
  if (const auto *real = std::get_if<double>(&constant))
    return builder().real(*real);
  if (const auto *text = std::get_if<std::string_view>(&constant))
    return output.text(*text);
  const auto *truth = std::get_if<bool>(&constant);
  return Atom::integer(truth && *truth ? 1 : 0);
}

Atom TermLowering::record(const Record &record) {
  std::vector<std::pair<Symbol, Atom>> fields;
  for (Atom atom : values(record.values))
    fields.emplace_back(record.labels[fields.size()], atom);
  return layout.record(builder(), std::move(fields));
}

Atom TermLowering::construct(const Construct &construct) {
  Atoms arguments = values(construct.arguments);
  if (!layout.isMachineInteger(construct.type))
    return builder().block(layout.tagOf(construct.type, construct.tag).value(),
                           std::move(arguments));
  if (arguments.empty())
    return Atom::integer(0);
  return builder().primitive(Op::IntAdd, {arguments[0], Atom::integer(1)},
                             output.site(construct.span));
}

Atom TermLowering::intersect(const Intersect &intersection) {
  Atoms entries;
  for (const Term *part : intersection.parts) {
    Atom atom = held(*part);
    if (types.isFlatIntersection(intersection.type) &&
        types.isFlatIntersection(part->type))
      for (uint32_t n = 0; n < types.operands(part->type).size(); ++n)
        entries.push_back(builder().field(atom, plainTag, n));
    else
      entries.push_back(atom);
  }
  return builder().block(plainTag, std::move(entries));
}

Atom TermLowering::pack(const Pack &pack) {
  Atom contents = value(*pack.contents);
  Atoms fields = evidence(pack.evidence, pack.span);
  fields.push_back(contents);
  return builder().block(plainTag, std::move(fields));
}

} // namespace subsume::lowering
