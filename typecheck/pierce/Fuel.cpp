#include "typecheck/pierce/Fuel.h"

#include <fmt/core.h>

namespace subsume::pierce {

std::string outOfFuelReason(uint64_t steps) {
  return fmt::format("the search did not end within {} {}, and may never end; "
                     "`--fuel N` gives it N steps",
                     steps, steps == 1 ? "step" : "steps");
}

void rejectUndecided(Span span, const std::string &question, uint64_t steps) {
  reject(ErrorClass::Limit, span, "cannot decide " + question,
         {{outOfFuelReason(steps)}});
}

} // namespace subsume::pierce
