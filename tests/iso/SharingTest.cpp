// `quick` remembers only pairs that took hundreds of steps, so the small random
// types of SubtypingTest.cpp never reach its tables. These do: one large part
// stands under several binders, and `amber`, which has no table, is the judge.

#include "tests/harness/Catch.h"
#include "tests/iso/Fragments.h"

#include <array>

using namespace subsume;
using namespace subsume::iso;

namespace {

struct Sides {
  TypeId sub, super;
};

class SharedQuestions : public Questions {
public:
  explicit SharedQuestions(uint64_t seed) : Questions(Fragment::Fmu, seed) {}

  /// Copies of one open pair, each closed in its own way. Some stand in a
  /// larger pair, which is remembered with what it recalled of the smaller.
  Sides sides() {
    Sides leaf = leaves();
    Sides part = costly(leaf, leaf), larger = costly(part, {intType, realType});
    Sides whole = closed(part);
    for (int copy = 0; copy < 2; ++copy)
      whole = paired(whole, closed(random.oneIn(3) ? part : larger));
    return {types.mu(whole.sub), types.mu(whole.super)};
  }

private:
  static constexpr uint32_t quantifiers = 2;

  Sides leaves() {
    TypeId variable = types.boundIndex(random.below(quantifiers));
    Sides number = random.oneIn(4)   ? Sides{intType, variable}
                   : random.oneIn(4) ? Sides{variable, intType}
                                     : Sides{variable, realType};
    TypeId self = types.muIndex(0);
    return random.oneIn(2) ? number : paired(number, {self, self});
  }

  /// A tuple that takes enough steps to be remembered.
  Sides costly(Sides first, Sides rest) {
    std::vector subs(300, rest.sub), supers(300, rest.super);
    subs.front() = first.sub;
    supers.front() = first.super;
    return {types.tuple(subs), types.tuple(supers)};
  }

  Sides closed(Sides part) {
    // The youngest premise is compared last, and is not remembered by itself.
    TypeId youngest = types.freshVariable(Symbol("Y"));
    part = paired(part, {youngest, youngest});
    for (uint32_t outer = quantifiers; outer-- > 0;)
      part = quantified(part, outer);
    return part;
  }

  Sides paired(Sides first, Sides second) {
    return {types.tuple(std::array{first.sub, second.sub}),
            types.tuple(std::array{first.super, second.super})};
  }

  /// Under a new quantifier, inside `outer` others, and perhaps swapped.
  Sides quantified(Sides body, uint32_t outer) {
    TypeId bound = outer > 0 && random.oneIn(3) ? types.boundIndex(0)
                   : random.oneIn(6)            ? boolType
                   : random.oneIn(3)            ? realType
                                                : intType;
    BoundKind kind = random.oneIn(5) ? BoundKind::Lower : BoundKind::Upper;
    Sides whole{types.quantifier(TypeKind::Forall, kind, bound, body.sub),
                types.quantifier(TypeKind::Forall, kind, bound, body.super)};
    if (random.oneIn(6))
      return {types.arrow(whole.super, intType),
              types.arrow(whole.sub, intType)};
    return whole;
  }
};

} // namespace

TEST_CASE("a remembered pair holds again only under the same bounds") {
  SharedQuestions questions(1);
  size_t related = 0, unrelated = 0;
  for (int i = 0; i < 3000; ++i) {
    auto [sub, super] = questions.sides();
    std::optional<bool> expected = questions.answerBy("amber", sub, super);
    INFO("question " << i);
    REQUIRE(expected);
    REQUIRE(questions.answerBy("quick", sub, super) == expected);
    ++(expected == true ? related : unrelated);
  }
  CHECK(related > 300);
  CHECK(unrelated > 300);
}
