#include "ir/core/TypePrinter.h"
#include "tests/checked/Checked.h"
#include "tests/equi/RandomEqui.h"
#include "tests/harness/Catch.h"
#include "typecheck/equi/CanonicalTypes.h"
#include "typecheck/equi/Optimality.h"

#include <fmt/core.h>

using namespace subsume;
using namespace subsume::equi;

namespace {

/// The boxes that `coercion` makes and opens on a value, down to `depth`, where
/// every function is called and every tag occurs.
uint64_t boxCount(const CoercionStore &coercions, CoercionId coercion,
                  unsigned depth) {
  const Coercion &node = coercions[coercion];
  if (node.kind == CoercionKind::Fold || node.kind == CoercionKind::Unfold)
    return 1;
  bool descends = node.kind != CoercionKind::Sequence;
  uint64_t count = 0;
  for (CoercionId part : node.parts)
    if (!descends || depth > 0)
      count += boxCount(coercions, part, descends ? depth - 1 : depth);
  return count;
}

/// The text of a random coercion from `source`, and its target.
std::pair<std::string, TypeId> randomCoercion(RandomEqui &equi, TypeId source,
                                              unsigned depth) {
  TypeStore &types = equi.types;
  auto show = [&](TypeId type) {
    return showType(types, type, {.width = 5000});
  };
  if (depth > 0 && equi.random.oneIn(2)) {
    auto [first, middle] = randomCoercion(equi, source, depth - 1);
    auto [second, target] = randomCoercion(equi, middle, depth - 1);
    return {fmt::format("({}; {})", first, second), target};
  }
  if (types.isRecursive(source) && equi.random.oneIn(2))
    return {fmt::format("unfold[{}]", show(source)), types.unfold(source)};
  if (types.is(source, TypeKind::Arrow) && depth > 0) {
    auto [result, target] =
        randomCoercion(equi, types.result(source), depth - 1);
    return {fmt::format("(id[{}] -> {})", show(types.param(source)), result),
            types.arrow(types.param(source), target)};
  }
  TypeId target = equi.relative(source);
  if (!equi.holds(source, target))
    return {fmt::format("id[{}]", show(source)), source};
  return {fmt::format("auto[{} <: {}]", show(source), show(target)), target};
}

} // namespace

TEST_CASE("algorithm O has the right signature, and is optimal") {
  RandomEqui equi(4);
  CoercionStore coercions;
  Deriver optimal(equi.types, coercions, Deriver::Algorithm::O);
  Deriver naive(equi.types, coercions, Deriver::Algorithm::S);
  int wasteful = 0;
  for (int round = 0; round < 2000; ++round) {
    TypeId sub = equi.type(), super = equi.relative(sub);
    INFO(showType(equi.types, sub) << " <: " << showType(equi.types, super));
    if (!equi.holds(sub, super)) {
      CHECK_THROWS_AS(Deriver(equi.types, coercions, Deriver::Algorithm::O)
                          .derive(sub, super),
                      InternalError);
      continue;
    }
    CoercionId least = optimal.derive(sub, super);
    CoercionId plain = naive.derive(sub, super);
    for (CoercionId coercion : {least, plain})
      REQUIRE((coercions[coercion].source == sub &&
               coercions[coercion].target == super));
    REQUIRE_FALSE(findWaste(equi.types, coercions, optimal, least));
    uint64_t fewest = boxCount(coercions, least, 4);
    uint64_t boxes = boxCount(coercions, plain, 4);
    REQUIRE(fewest <= boxes);
    if (fewest < boxes) {
      REQUIRE(findWaste(equi.types, coercions, optimal, plain));
      ++wasteful;
    }
  }
  CHECK(wasteful > 50);
}

TEST_CASE("the signature of a well-typed coercion is a true subtyping") {
  RandomEqui equi(5);
  for (int round = 0; round < 300; ++round) {
    TypeId source = equi.type();
    auto [coercion, target] = randomCoercion(equi, source, 3);
    std::string signature =
        fmt::format("({}) <: {}", showType(equi.types, source, {.width = 5000}),
                    showType(equi.types, target, {.width = 5000}));
    Checked program(fmt::format("calculus equi coercion c = {0}\n"
                                "check coercion c : {1}\n"
                                "check {1}\n"
                                "check coercion c == auto[{1}]",
                                coercion, signature));
    INFO(coercion << "\n" << program.messages());
    REQUIRE(program.accepted());
  }
}
