#include "ir/lower/Match.h"

#include "ir/lower/Occurrences.h"
#include "support/DeepStack.h"

namespace subsume::lowering {

using core::Pattern;
using core::PatternKind;

namespace {

/// What an occurrence must be, and what is then still to match.
struct Test {
  std::pair<Arm::Kind, int64_t> key;
  /// How many keys the occurrence can have, if that is known.
  std::optional<size_t> keyCount;
  const Pattern *pattern;
  /// What `pattern` is matched against.
  OccurrenceId subject;
};

struct Row {
  size_t branch;
  std::map<OccurrenceId, Test> tests;
  std::vector<std::pair<core::VariableId, OccurrenceId>> variables;
};

/// Where to go if no row matches; nothing if one must.
using Fallback = std::optional<BlockId>;

size_t sizeOf(const Pattern &pattern) {
  checkStackDepth();
  size_t size = 1;
  for (const Pattern *part : pattern.parts)
    size += sizeOf(*part);
  return size;
}

class MatchCompiler {
public:
  MatchCompiler(const MatchContext &context, Atom subject)
      : context(context), builder(context.builder),
        occurrences(context, subject) {}

  std::vector<std::optional<BranchEntry>>
  compile(std::span<const core::Branch> branches) {
    std::vector<Row> rows;
    for (size_t n = 0; n < branches.size(); ++n) {
      budget += budgetPerNode * sizeOf(*branches[n].pattern);
      if (Row row{n}; require(row, *branches[n].pattern, subjectOccurrence))
        rows.push_back(std::move(row));
    }
    entries.resize(branches.size());
    decide(rows, std::nullopt);
    return std::move(entries);
  }

private:
  static constexpr size_t budgetPerNode = 8;

  /// Adds to `row` what it takes to match. False if nothing can.
  bool require(Row &row, const Pattern &pattern, OccurrenceId subject) {
    checkStackDepth();
    auto test = [&](OccurrenceId tested, Arm::Kind kind, int64_t key,
                    std::optional<size_t> keyCount) {
      row.tests.emplace(tested, Test{{kind, key}, keyCount, &pattern, subject});
      return true;
    };
    auto testTruth = [&](OccurrenceId tested, bool truth) {
      return test(tested, Arm::Kind::Immediate, truth ? 1 : 0, 2);
    };
    switch (pattern.kind) {
    case PatternKind::Wildcard:
      return true;
    case PatternKind::Bind:
      row.variables.emplace_back(pattern.variable, subject);
      return true;
    case PatternKind::Tuple:
      return requireFields(row, pattern, subject, plainTag);
    case PatternKind::Coerce:
      return require(row, *pattern.parts[0],
                     occurrences.view(subject, pattern));
    case PatternKind::Among:
      return testTruth(occurrences.passes(subject, pattern), true);
    case PatternKind::Literal:
      if (const auto *integer = std::get_if<int64_t>(&pattern.literal))
        return test(subject, Arm::Kind::Immediate, *integer, std::nullopt);
      if (const auto *truth = std::get_if<bool>(&pattern.literal))
        return testTruth(subject, *truth);
      return std::holds_alternative<std::monostate>(pattern.literal) ||
             testTruth(occurrences.passes(subject, pattern), true);
    case PatternKind::Construct:
      break;
    }
    if (context.layout.isMachineInteger(pattern.type))
      return testTruth(occurrences.isZero(subject), pattern.parts.empty());
    std::optional<uint32_t> tag =
        context.layout.tagOf(pattern.type, pattern.tag);
    return tag && test(subject, armFor(*tag, pattern.parts.size(), {}).kind,
                       *tag, context.layout.tagCount(pattern.type));
  }

  bool requireFields(Row &row, const Pattern &pattern, OccurrenceId subject,
                     uint32_t tag) {
    for (uint32_t n = 0; n < pattern.parts.size(); ++n)
      if (!require(row, *pattern.parts[n], occurrences.field(subject, tag, n)))
        return false;
    return true;
  }

  /// Replaces a test that has passed by those of its parts.
  bool pass(Row &row, OccurrenceId tested) {
    Test test = row.tests.extract(tested).mapped();
    const Pattern &pattern = *test.pattern;
    if (pattern.parts.empty())
      return true;
    if (pattern.kind == PatternKind::Among)
      return require(row, *pattern.parts[0], test.subject);
    if (context.layout.isMachineInteger(pattern.type))
      return require(row, *pattern.parts[0],
                     occurrences.predecessor(test.subject));
    return requireFields(row, pattern, test.subject, test.key.second);
  }

  void decide(std::span<Row> rows, Fallback fallback) {
    checkStackDepth();
    size_t mark = occurrences.mark();
    while (!rows.empty() && !rows[0].tests.empty()) {
      OccurrenceId tested = rows[0].tests.begin()->first;
      size_t count = rowsToSplit(rows, tested);
      Fallback next = count < rows.size() ? builder.newBlock() : fallback;
      split(rows.first(count), tested, next);
      if (count == rows.size())
        return occurrences.forgetSince(mark);
      builder.enter(*next);
      rows = rows.subspan(count);
    }
    if (!rows.empty())
      take(rows[0]);
    else if (fallback)
      builder.jump(*fallback);
    else
      builder.unreachable();
    occurrences.forgetSince(mark);
  }

  /// Up to the last row that tests the occurrence, so that none tests it again,
  /// or as far as the budget pays for copies of the rows between.
  size_t rowsToSplit(std::span<const Row> rows, OccurrenceId tested) {
    size_t count = 0, testing = 0, copied = 0, skipped = 0, cost = 0;
    for (size_t n = 0; n < rows.size() && !rows[n].tests.empty(); ++n) {
      if (rows[n].tests.contains(tested)) {
        copied += std::exchange(skipped, 0);
        if (copied * (++testing + 1) > budget)
          break;
        cost = copied * (testing + 1);
        count = n + 1;
      } else if (budget > 0) {
        --budget;
        skipped += 1 + rows[n].tests.size() + rows[n].variables.size();
      } else {
        break;
      }
    }
    budget -= std::min(cost, budget);
    return count;
  }

  void split(std::span<Row> rows, OccurrenceId tested, Fallback fallback) {
    std::optional<size_t> keyCount = rows[0].tests.at(tested).keyCount;
    std::map<std::pair<Arm::Kind, int64_t>, std::vector<Row>> byKey;
    std::vector<Row> others;
    for (Row &row : rows) {
      auto test = row.tests.find(tested);
      if (test == row.tests.end()) {
        for (auto &[key, matching] : byKey)
          matching.push_back(row);
        others.push_back(std::move(row));
        continue;
      }
      auto &matching =
          byKey.try_emplace(test->second.key, others).first->second;
      if (pass(row, tested))
        matching.push_back(std::move(row));
    }
    if (byKey.size() != keyCount && (fallback || !others.empty()))
      byKey[{Arm::Kind::Default, 0}] = std::move(others);

    Atom value = occurrences.atomOf(tested);
    std::vector<Arm> arms;
    for (auto &[key, matching] : byKey)
      arms.push_back({key.first, key.second, builder.newBlock()});
    builder.switchOn(value, arms);
    for (Arm arm : arms) {
      builder.enter(arm.target);
      decide(byKey[{arm.kind, arm.key}], fallback);
    }
  }

  void take(Row &row) {
    std::sort(row.variables.begin(), row.variables.end());
    std::vector<core::VariableId> variables;
    Atoms values;
    for (auto [variable, occurrence] : row.variables) {
      variables.push_back(variable);
      values.push_back(occurrences.atomOf(occurrence));
    }
    std::optional<BranchEntry> &entry = entries[row.branch];
    if (!entry)
      entry = {builder.newBlock(values.size()), std::move(variables)};
    builder.jump(entry->block, std::move(values));
  }

  const MatchContext &context;
  Builder &builder;
  Occurrences occurrences;
  std::vector<std::optional<BranchEntry>> entries;
  size_t budget = 64;
};

} // namespace

std::vector<std::optional<BranchEntry>>
compileMatch(const MatchContext &context, Atom subject,
             std::span<const core::Branch> branches) {
  return MatchCompiler(context, subject).compile(branches);
}

} // namespace subsume::lowering
