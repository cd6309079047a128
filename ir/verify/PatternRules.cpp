// The typing rules of patterns. Whether they cover their type is not asked.

#include "ir/verify/TermRules.h"
#include "support/DeepStack.h"

#include <algorithm>

namespace subsume::verify {
namespace {

using core::Pattern;
using core::PatternKind;

struct PatternRules {
  Judge &judge;
  Context &context;

  void checkParts(const Pattern &pattern, TypeList subjects,
                  const Pattern *test = nullptr) {
    judge.require(pattern.parts.size() == subjects.size(),
                  "a pattern has the wrong number of parts");
    for (size_t i = 0; i < subjects.size(); ++i)
      check(*pattern.parts[i], subjects[i], test);
  }

  /// `test` is the Among pattern that the value has just passed, if any.
  void check(const Pattern &pattern, TypeId subject, const Pattern *test) {
    checkStackDepth();
    judge.requireSame(pattern.type, subject, "the type of a pattern");
    switch (pattern.kind) {
    case PatternKind::Wildcard:
      return;
    case PatternKind::Bind:
      return context.bind(pattern.variable, subject);
    case PatternKind::Literal:
      return judge.requireSame(core::typeOf(pattern.literal), subject,
                               "the type of a literal pattern");
    case PatternKind::Tuple:
      return checkParts(
          pattern, judge.types.operands(judge.requireKind(
                       subject, TypeKind::Tuple, "the type of a pattern")));
    case PatternKind::Construct: {
      auto payloads = judge.payloadsOf(subject, pattern.tag);
      judge.require(payloads.has_value(), "the type has no such tag");
      return checkParts(pattern, *payloads);
    }
    case PatternKind::Among:
      judge.requireKind(subject, TypeKind::Data, "the type of a pattern");
      return checkParts(pattern, {&subject, 1}, &pattern);
    case PatternKind::Coerce: {
      TypeId target = judge.coercions[pattern.coercion].target;
      context.requireCoercion(
          pattern.coercion, subject, target,
          test && admitsOnly(*test, target) ? Role::Tested : Role::Subtyping);
      return checkParts(pattern, {&target, 1});
    }
    }
  }

  /// Whether all that passes `test` has a constructor of `target`.
  bool admitsOnly(const Pattern &test, TypeId target) {
    return std::all_of(test.tags.begin(), test.tags.end(), [&](Symbol tag) {
      return !judge.payloadsOf(test.type, tag) || judge.payloadsOf(target, tag);
    });
  }
};

} // namespace

void checkPattern(Judge &judge, Context &context, const Pattern &pattern,
                  TypeId subject) {
  PatternRules{judge, context}.check(pattern, subject, nullptr);
}

} // namespace subsume::verify
