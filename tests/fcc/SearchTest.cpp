// `find` and `may` against each other, and against the calculi that share a
// fragment with fcc.
#include "tests/checked/Checked.h"
#include "tests/fcc/Samples.h"
#include "tests/harness/Catch.h"

#include <fmt/core.h>

namespace subsume::fcc {
namespace {

/// The answers to `ask` lines, all of which must be well formed.
std::vector<Answer> answersIn(std::string_view calculus,
                              const std::string &questions) {
  Checked checked(fmt::format("calculus {}\n{}", calculus, questions));
  INFO(checked.messages());
  REQUIRE(checked.accepted());
  return checked.answers();
}

std::string ask(const Samples &samples, TypeId sub, TypeId super) {
  return fmt::format("ask {} <: {}\n", samples.text(sub), samples.text(super));
}

std::string goal(const Samples &samples, TypeId sub, TypeId super) {
  std::string text;
  for (size_t i = 0; i < samples.context.size(); ++i)
    text += samples.text(samples.context[i].proposition) + "\n";
  return text + ask(samples, sub, super);
}

} // namespace

TEST_CASE("what find proves, alone or in two steps, may does not refute") {
  Samples samples(formersOfFcc(true), 1, 3);
  unsigned proved = 0, chained = 0, refuted = 0;
  for (unsigned round = 0; round < 1200; ++round) {
    LocalHypotheses scope(samples.context);
    for (unsigned i = round % 3; i > 0; --i)
      samples.assumeSomething();
    std::vector<TypeId> chain = samples.relatives(3, 2 + round % 9);
    if (round % 2 == 0) {
      chain[1] = samples.coercionFrom(chain[0], 2).target;
      chain[2] = samples.coercionFrom(chain[1], 2).target;
    }
    INFO(goal(samples, chain[0], chain[1]) << ask(samples, chain[1], chain[2]));
    bool isRefuted = samples.may(chain[0], chain[1]) == Answer::No;
    refuted += isRefuted;
    if (samples.find(chain[0], chain[1]) != Answer::Yes)
      continue;
    ++proved;
    REQUIRE(!isRefuted);
    if (samples.find(chain[1], chain[2]) != Answer::Yes)
      continue;
    ++chained;
    REQUIRE(samples.may(chain[0], chain[2]) != Answer::No);
  }
  CHECK(proved > 400);
  CHECK(chained > 300);
  CHECK(refuted > 100);
}

TEST_CASE("the type of a coercion term is never refuted") {
  Samples samples(formersOfFcc(true), 2);
  unsigned beyondFind = 0;
  for (unsigned round = 0; round < 300; ++round) {
    auto [text, source, target] =
        samples.coercionFrom(samples.type(4 + round % 9), 3);
    std::string claim = fmt::format("check coercion {} : {} <: {}\n", text,
                                    samples.text(source), samples.text(target));
    INFO(claim);
    REQUIRE(answersIn("fcc", claim) == std::vector{Answer::Yes});
    REQUIRE(samples.may(source, target) != Answer::No);
    beyondFind += samples.find(source, target) != Answer::Yes;
  }
  CHECK(beyondFind < 30);
}

TEST_CASE("without quantifiers, find and may agree and are transitive") {
  Samples samples(formersOfFcc(false), 3, 3);
  unsigned chained = 0, failed = 0;
  for (unsigned round = 0; round < 1500; ++round) {
    LocalHypotheses scope(samples.context);
    for (unsigned i = round % 6; i > 0; --i)
      samples.assumeSomething();
    std::vector<TypeId> chain = samples.relatives(3, 1 + round % 7);
    INFO(goal(samples, chain[0], chain[1]) << ask(samples, chain[1], chain[2]));
    Answer first = samples.find(chain[0], chain[1]);
    REQUIRE(first == samples.may(chain[0], chain[1]));
    failed += first == Answer::No;
    if (first != Answer::Yes || samples.find(chain[1], chain[2]) != Answer::Yes)
      continue;
    ++chained;
    REQUIRE(samples.find(chain[0], chain[2]) == Answer::Yes);
  }
  CHECK(chained > 300);
  CHECK(failed > 200);
}

TEST_CASE("more hypotheses never turn a yes into a no") {
  Samples samples(formersOfFcc(true), 4, 3);
  unsigned kept = 0;
  for (unsigned round = 0; round < 500; ++round) {
    LocalHypotheses scope(samples.context);
    samples.assumeSomething();
    std::vector<TypeId> pair = samples.relatives(2, 2 + round % 8);
    if (samples.find(pair[0], pair[1]) != Answer::Yes)
      continue;
    for (unsigned i = 0; i < 3; ++i) {
      samples.assumeSomething();
      INFO(goal(samples, pair[0], pair[1]));
      REQUIRE(samples.may(pair[0], pair[1]) != Answer::No);

      kept += samples.find(pair[0], pair[1]) == Answer::Yes;
    }
  }
  CHECK(kept > 500);
}

TEST_CASE("without quantifiers or hypotheses, fcc answers as equi does") {
  Samples samples(formersOfFcc(false), 5, 2);
  std::string questions = "assume type V0\nassume type V1\n";
  for (unsigned round = 0; round < 800; ++round) {
    std::vector<TypeId> pair = samples.relatives(2, 3 + round % 20);
    questions += ask(samples, pair[0], pair[1]);
  }
  std::vector<Answer> answers = answersIn("fcc", questions);
  REQUIRE(answers == answersIn("equi", questions));
  CHECK(std::count(answers.begin(), answers.end(), Answer::Yes) > 200);
  CHECK(std::count(answers.begin(), answers.end(), Answer::No) > 200);
}

TEST_CASE("each yes of fsub is a yes of fcc") {
  Samples samples({.bot = false, .mu = false, .forall = true}, 6, 2);
  std::string assumptions = "assume type V0 <: Int\nassume type V1 <: V0\n";
  std::string questions = assumptions;
  std::vector<std::string> lines;
  while (lines.size() < 800) {
    auto [sub, super] = samples.random.pair(4 + lines.size() % 16);
    if (samples.types[sub].hasQuantifier)
      questions += lines.emplace_back(ask(samples, sub, super));
  }
  std::vector<Answer> answers = answersIn("fsub", questions);
  for (size_t i = 0; i < lines.size(); ++i)
    if (answers[i] == Answer::Yes) {
      INFO(lines[i]);
      REQUIRE(answersIn("fcc", assumptions + lines[i])[0] == Answer::Yes);
    }
  CHECK(std::count(answers.begin(), answers.end(), Answer::Yes) > 200);
}

} // namespace subsume::fcc
