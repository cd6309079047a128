// The declarations of a structural calculus, and its claims.

#include "ir/core/Builtins.h"
#include "ir/core/TypePrinter.h"
#include "typecheck/shared/Bindings.h"
#include "typecheck/shared/TypeScope.h"
#include "typecheck/structural/Bidirectional.h"
#include "typecheck/structural/CoercionTerms.h"

namespace subsume {

Bidirectional::Bidirectional(Session &session,
                             std::unique_ptr<StructuralRules> rules)
    : session(session), program(session.program), types(session.types),
      rules(std::move(rules)) {
  for (const core::Builtin &builtin : core::builtins())
    variables.bind(Symbol(builtin.name), {.builtin = &builtin});
  session.track(variables);
}

void Bidirectional::assumeType(const syntax::AssumeTypeDecl &decl) {
  TypeId bound = decl.bound ? resolver().resolve(*decl.bound) : topType;
  rules->assumeVariable(
      resolver().bindBounded(decl.name, BoundKind::Upper, bound));
}

void Bidirectional::assumeValue(const syntax::AssumeValueDecl &decl) {
  assume(decl.span, decl.name, *decl.type);
}

void Bidirectional::assume(Span span, syntax::Name name,
                           const syntax::Type &type) {
  core::VariableId constant = bind(name, resolver().resolve(type));
  program.items.push_back(
      {core::ItemKind::Assume, span, {{constant, nullptr}}});
}

void Bidirectional::define(const syntax::DefDecl &decl) {
  if (decl.recursive)
    program.items.push_back(
        {core::ItemKind::DefineRec, decl.span, recursiveGroup(decl.bindings)});
  else
    program.items.push_back(
        {core::ItemKind::Define, decl.span, {binding(decl.bindings[0])}});
}

void Bidirectional::print(const syntax::PrintDecl &decl) {
  program.items.push_back(
      {core::ItemKind::Print, decl.span, {}, synthesize(*decl.expr)});
}

void Bidirectional::declareCoercion(const syntax::CoercionDecl &decl) {
  rules->coercionTerms()->declare(decl);
}

TypeId Bidirectional::operandType(const syntax::Operand &operand) {
  if (operand.type)
    return resolver().resolve(*operand.type);
  const core::Term *term = synthesize(*operand.typeOf);
  session.noteClaimedTerm(term);
  return term->type;
}

ClaimAnswer Bidirectional::decide(const syntax::Claim &claim, Detail detail) {
  if (claim.is<syntax::CoercionTypingClaim>())
    return rules->coercionTerms()->claimTyping(
        claim.as<syntax::CoercionTypingClaim>(), detail);
  if (!claim.is<syntax::RelationClaim>())
    return rules->claimOther(claim, detail);
  const auto &relation = claim.as<syntax::RelationClaim>();
  TypeId left = operandType(relation.left);
  TypeId right = operandType(relation.right);
  session.namesakes.mention(left);
  session.namesakes.mention(right);
  bool isEquality = relation.relation == syntax::Relation::Equal;
  ClaimAnswer result =
      isEquality ? rules->claimEqual(claim.span, left, right, detail)
                 : rules->claimSubtype(claim.span, left, right, detail);
  auto noteProof = [&](TypeId sub, TypeId super) {
    if (result.answer == Answer::Yes && sub != super)
      session.noteProof(claim.span, sub, super,
                        [&] { return rules->derive(sub, super); });
  };
  noteProof(left, right);
  if (isEquality)
    noteProof(right, left);
  return result;
}

std::vector<std::string>
Bidirectional::describe(const syntax::Operand &operand) {
  return {showType(types, operandType(operand),
                   {.width = 2000,
                    .expandRoot = operand.type != nullptr,
                    .scope = typeScopeOf(session)})};
}

void Bidirectional::poison(const syntax::DeclaredName &name) {
  if (name.space == syntax::NameSpace::Term)
    variables.poison(name.name.symbol);
  else if (name.space == syntax::NameSpace::Coercion && rules->coercionTerms())
    rules->coercionTerms()->poison(name.name.symbol);
}

bool Bidirectional::assumeHeaders(const syntax::DefDecl &decl) {
  for (const syntax::Binding &binding : decl.bindings) {
    if (const syntax::Type *header = headerOf(binding, desugared))
      assume(decl.span, binding.name, *header);
    else
      variables.poison(binding.name.symbol);
  }
  return true;
}

void Bidirectional::noteImport() {
  if (CoercionTerms *terms = rules->coercionTerms())
    terms->noteImport();
}

std::function<void()>
Bidirectional::hideForeignFacts(const std::function<bool(FileId)> &) {
  CoercionTerms *terms = rules->coercionTerms();
  return terms ? terms->hideForeignFacts() : nullptr;
}

} // namespace subsume
