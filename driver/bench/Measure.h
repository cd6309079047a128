// Times one program in each coercion mode. The modes take turns, so that a
// change in the machine's load falls on all of them alike.
#pragma once

#include "driver/Files.h"
#include "driver/bench/Results.h"

namespace subsume::driver::bench {

/// Two runs printed different things. The message shows where.
struct Disagreement : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// One comparison for each size. `program` is accepted in each of `modes`.
Results measure(const Input &program, const std::vector<CoercionMode> &modes,
                const BenchOptions &bench, const Options &options);

} // namespace subsume::driver::bench
