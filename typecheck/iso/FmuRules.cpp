#include "typecheck/iso/FmuRules.h"

#include "typecheck/structural/Bidirectional.h"

namespace subsume::iso {

using core::Term;

/// None is needed where the annotation is the `mu` itself.
std::vector<CoercionId> FmuRules::layerBetween(TypeId sub, TypeId super) {
  if (sub == super || !session.program.derivesCoercions())
    return {};
  return {coercionsOf.layer(sub, super)};
}

const Term *FmuRules::fold(Bidirectional &elaborator,
                           const syntax::FoldExpr &expr, TypeId target) {
  if (target == topType) // ATyp-SFoldTop (Fig. 8.4)
    return elaborator.check(*expr.operand, topType);
  TypeId mu = down(types, target); // ATyp-SFold
  if (!types.is(mu, TypeKind::Mu))
    rejectFold(expr, target);
  const Term *operand = elaborator.check(*expr.operand, bodyAt(mu, target));
  return cross(expr.span, CoercionKind::Fold, operand, target,
               layerBetween(mu, target));
}

// ATyp-SUnfold, and ATyp-SUnfoldBot (Fig. 8.9)
const Term *FmuRules::unfold(Bidirectional &elaborator,
                             const syntax::UnfoldExpr &expr) {
  const Term *operand = nullptr;
  if (expr.type) {
    TypeId annotation = resolver().resolve(*expr.type);
    if (expose(annotation, {TypeKind::Mu}).empty())
      rejectUnfold(expr.type->span, annotation);
    operand = elaborator.check(*expr.operand, annotation);
  } else {
    operand = elaborator.synthesize(*expr.operand);
  }
  TypeId mu =
      elaborator
          .exposeOrReject(*operand, {TypeKind::Mu},
                          "which is no `mu` type and cannot be unfolded")
          .front();
  if (mu == botType)
    return elaborator.eliminate(operand, botType);
  return cross(expr.span, CoercionKind::Unfold, operand,
               bodyAt(mu, operand->type), layerBetween(operand->type, mu));
}

} // namespace subsume::iso
