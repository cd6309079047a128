// The theorems of Frade's thesis, on seeded random programs.

#include "tests/checked/Checked.h"
#include "tests/harness/Catch.h"
#include "tests/nominal/RandomPrograms.h"

#include <fmt/core.h>
#include <sstream>

using namespace subsume;

namespace {

/// NOMINAL_SEEDS multiplies the number of programs, for a longer hunt.
uint64_t seeds(uint64_t usual) {
  const char *factor = std::getenv("NOMINAL_SEEDS");
  return usual * (factor ? std::stoull(factor) : 1);
}

constexpr size_t largestInput = 3;
/// No accepted program comes near this on such small numbers.
constexpr uint64_t ampleSteps = 20'000'000;

std::string withInputs(const std::string &calculus, const std::string &code) {
  std::string text = "calculus " + calculus + RandomRecursion::prelude + code;
  for (size_t x = 0; x <= largestInput; ++x)
    for (size_t y : {size_t{0}, largestInput})
      text += "print size (f " + numeral(x) + " " + numeral(y) + ")\n";
  return text;
}

/// A total calculus must accept a program or blame its termination.
bool isTotal(const Checked &checked) {
  for (const std::string &error : checked.errors()) {
    INFO(checked.messages());
    REQUIRE(error.ends_with("termination"));
  }
  return checked.accepted();
}

/// Whether all results are at most `extra` above the first or second argument.
bool staysWithin(const std::string &output, bool byFirst, size_t extra) {
  std::istringstream results(output);
  for (size_t x = 0; x <= largestInput; ++x)
    for (size_t y : {size_t{0}, largestInput}) {
      size_t result = 0;
      results >> result;
      if (!results || result > (byFirst ? x : y) + extra)
        return false;
    }
  return true;
}

std::string randomStagedType(Dice &dice, Dice shape, unsigned depth) {
  std::string stage = dice.pick<std::string>({"^i", "^(i+1)", "^j", "", ""});
  auto part = [&] {
    return randomStagedType(dice, Dice(shape.below(1000)), depth - 1);
  };
  switch (depth == 0 ? 0 : shape.below(3)) {
  case 0:
    return dice.pick<std::string>({"Even", "Odd", "Nat", "Nat"}) + stage;
  case 1:
    return "(List" + stage + " " + part() + ")";
  default:
    std::string param = part();
    return "(" + param + " -> " + part() + ")";
  }
}

} // namespace

TEST_CASE("what a total calculus accepts stops, within its inferred size") {
  size_t accepted = 0, guardedToo = 0, looping = 0, bounded = 0;
  for (uint64_t seed = 0; seed < seeds(120); ++seed) {
    std::string code = RandomRecursion(seed).group();
    INFO("seed " << seed << "\n" << code);
    Checked partial(withInputs("cs", code));
    INFO(partial.messages());
    REQUIRE(partial.accepted());

    std::string claims;
    for (const char *params : {"Nat^i -> Nat", "Nat -> Nat^i"})
      for (const char *result : {"i", "(i+1)", "(i+2)"})
        claims += std::string("ask typeof(f) <: ") + params + " -> Nat^" +
                  result + "\n";
    Checked sized(withInputs("sized", code + claims));
    Checked guarded(withInputs("guarded", code));
    // With nothing overloaded, constructor subtyping changes nothing.
    Checked overloaded(withInputs("cs_sized", code + claims));
    REQUIRE(isTotal(overloaded) == isTotal(sized));
    REQUIRE(overloaded.answers() == sized.answers());
    if (!isTotal(sized)) {
      REQUIRE_FALSE(isTotal(guarded)); // Theorem 5.2.2
      looping += partial.run(5000).status != 0;
      continue;
    }
    ++accepted;
    Checked::Run run = sized.run(ampleSteps);
    REQUIRE(run.status == 0); // Theorem 4.2.8, and 4.3
    REQUIRE(partial.run(ampleSteps) == run);
    if (isTotal(guarded)) {
      ++guardedToo;
      REQUIRE(guarded.run(ampleSteps) == run);
    }
    std::vector<Answer> answers = sized.answers();
    for (size_t claim = 0; claim < answers.size(); ++claim)
      if (answers[claim] == Answer::Yes) {
        ++bounded;
        REQUIRE(staysWithin(run.output, claim < 3, claim % 3));
      }
  }
  CHECK(guardedToo >= 5);
  CHECK(accepted > guardedToo);
  CHECK(looping >= 10);
  CHECK(bounded >= 10);
}

TEST_CASE("equations that a total calculus accepts stop, in any order") {
  size_t accepted = 0, looping = 0;
  for (uint64_t seed = 0; seed < seeds(60); ++seed) {
    std::string code = RandomRecursion(seed).equations();
    INFO("seed " << seed << "\n" << code);
    Checked partial(withInputs("cs", code));
    REQUIRE(partial.accepted());
    // The first equation moves to the end, and an extension follows.
    size_t first = code.find("\n|"), second = code.find("\n|", first + 1);
    std::string permuted = code.substr(0, first) + code.substr(second) +
                           code.substr(first, second - first) + "\n";
    std::string extension = "data More extends Nat = Undef\n"
                            "extend f : More -> Nat -> Nat | Undef y => y\n";
    looping += partial.run(5000).status != 0;
    for (const char *calculus : {"cs_guarded", "cs_sized"}) {
      Checked total(withInputs(calculus, code));
      REQUIRE(isTotal(Checked(withInputs(calculus, permuted))) ==
              isTotal(total));
      if (!total.accepted())
        continue;
      ++accepted;
      Checked::Run run = total.run(ampleSteps);
      REQUIRE(run.status == 0); // 9.4.4
      REQUIRE(partial.run(ampleSteps) == run);
      Checked extended(withInputs("cs", permuted) + extension);
      INFO(extended.messages());
      REQUIRE(extended.accepted());
      REQUIRE(extended.run(ampleSteps) == run); // 9.2.6
    }
  }
  CHECK(accepted >= 5);
  CHECK(looping >= 5);
}

TEST_CASE("subtyping is a partial order that survives substituting a stage") {
  size_t chains = 0;
  for (uint64_t seed = 0; seed < seeds(12); ++seed) {
    constexpr size_t count = 9;
    Dice dice(seed);
    std::vector<std::string> types;
    std::string claims;
    while (types.size() < count)
      types.push_back(randomStagedType(dice, Dice(seed), seed % 3));
    for (const std::string &sub : types)
      for (const std::string &super : types)
        claims += fmt::format("ask {} <: {}\n", sub, super);
    auto answersTo = [](const std::string &text) {
      return Checked("calculus cs_sized\n"
                     "data Even = Z | S Odd and Odd = S Even\n"
                     "data Nat extends Even, Odd = S Nat\n"
                     "data List a = Nil | Cons a (List a)\n" +
                     text)
          .answers();
    };
    INFO(claims);
    std::vector<Answer> answers = answersTo(claims);
    for (size_t at; (at = claims.find("^j")) != std::string::npos;)
      claims.replace(at, 2, "^(i+1)");
    std::vector<Answer> substituted = answersTo(claims);
    REQUIRE(answers.size() == count * count);
    auto isBelow = [&](size_t sub, size_t super) {
      return answers[sub * count + super] == Answer::Yes;
    };
    for (size_t a = 0; a < count; ++a)
      for (size_t b = 0; b < count; ++b) {
        REQUIRE((isBelow(a, b) && isBelow(b, a)) == (types[a] == types[b]));
        if (!isBelow(a, b))
          continue;
        REQUIRE(substituted[a * count + b] == Answer::Yes);
        for (size_t c = 0; c < count; ++c)
          if (isBelow(b, c)) {
            REQUIRE(isBelow(a, c)); // Lemmas 3.3.10 and 8.3.2
            chains += types[a] != types[b] && types[b] != types[c];
          }
      }
  }
  CHECK(chains >= 5);
}

TEST_CASE("the solver agrees with the thesis, and values have their types") {
  const std::vector<std::string> &datatypes = RandomOverloading::datatypes;
  size_t yes = 0, no = 0;
  for (uint64_t seed = 0; seed < seeds(80); ++seed) {
    std::string term = RandomOverloading(seed).term({}, 2 + seed % 2);
    INFO("seed " << seed << ": " << term);
    std::string text = RandomOverloading::prelude + ("def it = " + term + "\n");
    Checked whole(text + "print it\n");
    if (!whole.accepted())
      continue;
    Checked::Run run = whole.run();
    REQUIRE(run.status == 0); // 9.3.20
    auto answersFor = [&](const std::string &subject, const char *algorithm) {
      std::string claims;
      for (const std::string &datatype : datatypes)
        claims += fmt::format("ask typeof({}) <: {}\n", subject, datatype);
      return Checked(text + claims, {.subtyping = algorithm, .fuel = 20'000})
          .answers();
    };
    std::vector<Answer> answers = answersFor(term, ""),
                        thesis = answersFor(term, "labelling"),
                        ofValue = answersFor(run.output, "");
    REQUIRE(answers.size() == datatypes.size());
    // A type holds exactly when one of the minimal types is below it.
    REQUIRE(answersFor("it", "") == answers);
    for (size_t i = 0; i < answers.size(); ++i) {
      if (answers[i] == Answer::Yes)
        REQUIRE(ofValue[i] == Answer::Yes); // 8.3.8
      if (thesis[i] == Answer::Unknown)
        continue;
      REQUIRE(thesis[i] == answers[i]);
      ++(answers[i] == Answer::Yes ? yes : no);
    }
  }
  CHECK(yes >= 40);
  CHECK(no >= 40);
}

TEST_CASE("the minimal types of a function give all its types") {
  size_t compared = 0;
  for (uint64_t seed = 0; seed < seeds(30); ++seed) {
    // The `case` keeps the parameter from being polymorphic.
    std::string function = "\\x. case x of Z => " +
                           RandomOverloading(seed).term({"x"}, 2) +
                           " | _ => Z end";
    INFO("seed " << seed << ": " << function);
    std::string text = RandomOverloading::prelude + ("def it = " + function);
    for (const std::string &param : RandomOverloading::datatypes)
      for (const char *result : {"Even", "Nat", "Other"})
        for (const std::string &subject : {function, std::string("it")})
          text += fmt::format("\nask typeof({}) <: {} -> {}", subject, param,
                              result);
    Checked checked(text);
    std::vector<Answer> answers = checked.answers();
    for (size_t i = 0; checked.accepted() && i < answers.size(); i += 2) {
      REQUIRE(answers[i] == answers[i + 1]);
      compared += answers[i] == Answer::Yes;
    }
  }
  CHECK(compared >= 40);
}
