// Random values, cast along random chains of supertypes and then used in every
// way that their types allow. However the casts are run, the output is the
// same.

#include "tests/command/Command.h"
#include "tests/harness/Catch.h"
#include "tests/iso/Fragments.h"
#include "typecheck/iso/Disjointness.h"

#include <fmt/format.h>

using namespace subsume;
using namespace subsume::iso;

namespace {

/// No value of the type was found.
struct Stuck {};

class Casts {
public:
  Casts(Fragment fragment, uint64_t seed)
      : questions(fragment, seed), types(questions.types),
        isMerge(fragment == Fragment::Merge) {}

  /// Two programs. In the second, each value goes by way of its type with all
  /// operands reversed, so that the last operand that fits is selected.
  std::pair<std::string, std::string> programs(const std::string &calculus,
                                               int count) {
    std::string first = "calculus " + calculus + "\n", last = first;
    while (count > 0) {
      auto [a, b] = questions.pair(12);
      TypeId c = questions.random.widen(b);
      if (a == b || types[a].level + types[b].level + types[c].level > 0 ||
          !questions.subtyping.holds(a, b) || !questions.subtyping.holds(b, c))
        continue;
      try {
        variables.clear();
        std::string start = cast(cast(value(a, 6), a), b),
                    uses = use("v", c, 4);
        first += "def v = " + cast(start, c) + "\n" + uses;
        last += "def v = " + cast(cast(start, reversed(b)), c) + "\n" + uses;
        --count;
      } catch (const Stuck &) {
        continue;
      }
    }
    return {first, last};
  }

private:
  std::string cast(const std::string &term, TypeId type) const {
    return fmt::format("({} : {})", term, questions.show(type));
  }

  TypeId reversed(TypeId type) {
    std::vector<TypeId> parts;
    for (TypeId part : types.operands(type))
      parts.push_back(reversed(part));
    if (types.is(type, TypeKind::Intersection))
      std::reverse(parts.begin(), parts.end());
    return types.rebuild(type, parts);
  }

  std::vector<std::string> values(TypeList list, int depth) {
    std::vector<std::string> terms;
    for (TypeId type : list) {
      bool isField = types.is(type, TypeKind::Member);
      TypeId own = isField ? types.fieldType(type) : type;
      terms.push_back((isField ? types.label(type).str() + " = " : "") +
                      cast(value(own, depth - 1), own));
    }
    return terms;
  }

  std::string function(TypeId arrow, int depth) {
    size_t number = variables.size();
    variables.push_back(types.param(arrow));
    std::string body = value(types.result(arrow), depth - 1);
    variables.pop_back();
    return fmt::format("\\x{}. {}", number, body);
  }

  std::string intersection(TypeId type, int depth) {
    TypeList operands = types.operands(type);
    for (TypeId operand : operands)
      if (questions.subtyping.holds(operand, type))
        return cast(value(operand, depth), operand);
    for (size_t i = 0; i < operands.size(); ++i)
      if (!isMerge || !Disjointness(types).holds(
                          operands[i], types.intersection(operands.first(i))))
        throw Stuck();
    return fmt::format("{}", fmt::join(values(operands, depth), " ,, "));
  }

  /// The bound is the instance, and the hidden type.
  std::string quantified(TypeId type, int depth) {
    TypeId bound = types.bound(type);
    if (types.is(type, TypeKind::Exists))
      return fmt::format(
          "pack [{}] ({})", questions.show(bound),
          value(types.instantiate(types.body(type), bound), depth - 1));
    Symbol name(fmt::format("T{}", ++counter));
    TypeId variable = types.freshVariable(name, types.boundKind(type), bound);
    bool isUpper = types.boundKind(type) == BoundKind::Upper;
    return fmt::format(
        "/\\{} {} ({}). {}", name.text(), isUpper ? "<:" : ":>",
        questions.show(bound),
        value(types.instantiate(types.body(type), variable), depth - 1));
  }

  /// A term that checks against `type`. It prefers the variables in scope.
  std::string value(TypeId type, int depth) {
    for (size_t i = 0; i < variables.size(); ++i)
      if (questions.subtyping.holds(variables[i], type))
        return fmt::format("x{}", i);
    if (depth < 0)
      throw Stuck();
    TypeList parts = types.operands(type);
    switch (types.kind(type)) {
    case TypeKind::Top:
    case TypeKind::Int:
      return std::to_string(++counter);
    case TypeKind::Real:
      return std::to_string(++counter) + ".5";
    case TypeKind::Bool:
      return ++counter % 2 ? "true" : "false";
    case TypeKind::Arrow:
      return function(type, depth);
    case TypeKind::Tuple:
      return fmt::format("({})", fmt::join(values(parts, depth), ", "));
    case TypeKind::Record:
      return fmt::format("{{{}}}", fmt::join(values(parts, depth), ", "));
    case TypeKind::Variant:
      if (parts.empty())
        throw Stuck();
      type = parts[questions.random.below(parts.size())];
      return fmt::format("{} {}", types.label(type).text(),
                         fmt::join(values(types.operands(type), depth), " "));
    case TypeKind::Mu:
      return fmt::format("fold ({})", value(types.unfold(type), depth - 1));
    case TypeKind::Intersection:
      return intersection(type, depth);
    case TypeKind::Forall:
    case TypeKind::Exists:
      return quantified(type, depth);
    default:
      throw Stuck();
    }
  }

  /// Prints `term`, and what can be taken out of it.
  std::string use(const std::string &term, TypeId type, int depth) {
    std::string prints = "print " + term + "\n";
    auto also = [&](const std::string &part, TypeId partType) {
      if (depth > 0)
        prints += use("(" + part + ")", partType, depth - 1);
    };
    TypeList parts = types.operands(type);
    TypeKind kind = types.kind(type);
    if (kind == TypeKind::Arrow)
      also(term + " (" + value(parts[0], 4) + ")", parts[1]);
    if (kind == TypeKind::Mu)
      also("unfold " + term, types.unfold(type));
    if (kind == TypeKind::Forall)
      also(fmt::format("{} [{}]", term, questions.show(parts[0])),
           types.instantiate(parts[1], parts[0]));
    for (size_t i = 0; i < parts.size(); ++i) {
      if (kind == TypeKind::Tuple)
        also(fmt::format("{}.{}", term, i + 1), parts[i]);
      if (kind == TypeKind::Record)
        also(term + "." + types.label(parts[i]).str(),
             types.fieldType(parts[i]));
      if (kind == TypeKind::Intersection)
        also(cast(term, parts[i]), parts[i]);
    }
    return prints;
  }

  Questions questions;
  TypeStore &types;
  bool isMerge;
  std::vector<TypeId> variables;
  int counter = 0;
};

std::string outputOf(const std::string &source, const std::string &options) {
  Outcome outcome = subsumeOn(source, "run -O0 " + options);
  INFO(options << "\n" << outcome.text.substr(0, 2000));
  REQUIRE(outcome.status == 0);
  return outcome.text;
}

void requireSameOutputs(uint64_t seed) {
  constexpr int count = 60;
  for (auto [calculus, fragment] : {std::pair{"iso", Fragment::Intersections},
                                    {"merge", Fragment::Merge},
                                    {"fmu", Fragment::Fmu}}) {
    auto [first, last] = Casts(fragment, seed).programs(calculus, count);
    INFO(calculus << " with seed " << seed);
    std::string expected = outputOf(first, "--interpret");
    CHECK(std::count(expected.begin(), expected.end(), '\n') > count);
    CHECK(outputOf(first, "--coercions explicit --verify") == expected);
    if (last != first)
      CHECK(outputOf(last, "--coercions explicit") == expected);
    if (fragment != Fragment::Merge)
      CHECK(outputOf(first, "--coercions erased") == expected);
  }
}

} // namespace

TEST_CASE("neither the mode nor the choice of an operand changes an output") {
  requireSameOutputs(1);
}

TEST_CASE("nor do they on many more programs", "[.casts]") {
  requireSameOutputs(GENERATE(range(2, 30)));
}

TEST_CASE("what fmu accepts without mu, Bot and lower bounds, fsub accepts") {
  TypeStore types;
  RandomTypes random(
      types, {.bot = false, .records = false, .mu = false, .forall = true}, 1);
  Subtyping subtyping(types, Axioms::Plain);
  std::string all = "calculus fsub\n", accepted = all;
  size_t related = 0;
  for (int i = 0; i < 500; ++i) {
    auto [sub, super] = random.pair(14);
    std::string claim =
        fmt::format("({}) <: {}\n", showType(types, sub, {.width = 10'000}),
                    showType(types, super, {.width = 10'000}));
    bool holds = subtyping.holds(sub, super);
    related += holds;
    accepted += holds ? "check " + claim : "";
    all += (holds ? "check " : "check not ") + claim;
  }
  CHECK(related > 100);
  CHECK(related < 450);
  CHECK(subsumeOn(accepted, "check").text.empty());
  CHECK(subsumeOn(all, "check --subtyping kernel").text.empty());
}
