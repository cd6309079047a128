#include "typecheck/nominal/Proofs.h"

#include "ir/core/TypePrinter.h"
#include "typecheck/shared/Derivations.h"

namespace subsume::nominal {
namespace {

class ProofWriter {
public:
  explicit ProofWriter(Context &context) : context(context) {}

  Derivation subtyping(TypeId sub, TypeId super) {
    Derivation proof{"refl", showSubtyping(context.types, sub, super)};
    if (sub == super)
      return proof;
    proof.rule = context.facts.positionAt(sub)            ? "data"
                 : context.types.is(sub, TypeKind::Arrow) ? "func"
                                                          : "tuple";
    for (const Premise &premise :
         premisesOf(context.types, context.facts, sub, super))
      addPremise(proof, [&] { return subtyping(premise.sub, premise.super); });
    return proof;
  }

  Derivation typing(const Expr &expr) {
    Derivation proof{ruleFor(expr), judgement(expr, expr.type)};
    forEachChild(expr, [&](const Expr &child) {
      addPremise(proof, [&] { return typing(child); });
    });
    if (!expr.usedAt || expr.usedAt == expr.type)
      return proof;
    return {"sub",
            judgement(expr, *expr.usedAt),
            true,
            {std::move(proof), subtyping(expr.type, *expr.usedAt)}};
  }

private:
  template <typename Prove> void addPremise(Derivation &proof, Prove prove) {
    constexpr size_t maxRules = 200;
    if (++rules <= maxRules)
      proof.premises.push_back(prove());
    else if (proof.premises.empty() || proof.premises.back().rule != "...")
      proof.premises.push_back({"...", "the rest is left out"});
  }

  std::string judgement(const Expr &expr, TypeId type) const {
    std::string quoted = context.quote(expr.span);
    return quoted.substr(1, quoted.size() - 2) + " : " +
           showType(context.types, type, {.width = 60});
  }

  static const char *ruleFor(const Expr &expr) {
    switch (expr.kind) {
    case ExprKind::Global:
      return expr.global->kind == Global::Kind::Constructor ? "cons" : "var";
    case ExprKind::Local:
      return "var";
    case ExprKind::Apply:
      return "app";
    case ExprKind::Lambda:
      return "abs";
    case ExprKind::Case:
    case ExprKind::If:
      return "case";
    case ExprKind::Let:
      return expr.group->isRecursive ? "rec" : "let";
    case ExprKind::Annotated:
      return "annotation";
    case ExprKind::Tuple:
    case ExprKind::Project:
      return "tuple";
    default:
      return "primitive";
    }
  }

  Context &context;
  size_t rules = 0;
};

} // namespace

Derivation subtypingProof(Context &context, TypeId sub, TypeId super) {
  return ProofWriter(context).subtyping(sub, super);
}

Derivation typingProof(Context &context, const Expr &typed) {
  return ProofWriter(context).typing(typed);
}

} // namespace subsume::nominal
