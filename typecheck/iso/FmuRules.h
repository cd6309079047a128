// `fmu` (Zhou ch. 8): kernel F<: with both kinds of bound. Its `fold` and
// `unfold` are structural (8.1.1): they substitute the annotation, which may be
// a variable, and not the `mu` that bounds it.
#pragma once

#include "typecheck/iso/IsoRules.h"

namespace subsume::iso {

class FmuRules final : public IsoRules {
public:
  explicit FmuRules(Session &session) : IsoRules(session) {}

private:
  const core::Term *fold(Bidirectional &elaborator,
                         const syntax::FoldExpr &expr, TypeId target) override;
  const core::Term *unfold(Bidirectional &elaborator,
                           const syntax::UnfoldExpr &expr) override;

  std::vector<CoercionId> layerBetween(TypeId sub, TypeId super);
};

} // namespace subsume::iso
