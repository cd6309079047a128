#include "typecheck/Calculi.h"

#include "typecheck/equi/Equi.h"
#include "typecheck/fcc/Fcc.h"
#include "typecheck/iso/Iso.h"
#include "typecheck/nominal/Nominal.h"
#include "typecheck/pierce/Fmeet.h"

namespace subsume {

std::span<const Calculus> calculi() {
  static const std::vector<Calculus> table{
      equi::equiRow(),  iso::isoRow(),           iso::mergeRow(),
      iso::fmuRow(),    pierce::fsubRow(),       pierce::fmeetRow(),
      fcc::fccRow(),    nominal::sizedRow(),     nominal::guardedRow(),
      nominal::csRow(), nominal::csGuardedRow(), nominal::csSizedRow(),
  };
  return table;
}

const Calculus *findCalculus(std::string_view name) {
  return findNamed(calculi(), name);
}

} // namespace subsume
