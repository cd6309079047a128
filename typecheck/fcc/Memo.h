// What a search remembers of its goals. A goal that is being worked on is an
// assumption (PropFix). A failure is final. A success stays while its
// hypotheses do, unless a goal that it may have assumed fails.
#pragma once

#include "support/PairTable.h"
#include "typecheck/fcc/Context.h"
#include "typecheck/fcc/Proof.h"

namespace subsume::fcc {

/// A goal in mode Chain may use hypotheses at its top, and one in mode Link may
/// not.
enum class Mode : uint8_t { Chain, Link };

/// A question about two types or two heads, under a version of the context.
struct Question {
  template <typename Id>
  Question(Id first, Id second, const Context &context, Mode mode = Mode::Chain)
      : pair(uint64_t{static_cast<uint32_t>(first)} << 32 |
             static_cast<uint32_t>(second)),
        setting(uint64_t{context.version()} << 1 | (mode == Mode::Link)) {}
  bool operator==(const Question &) const = default;

  struct Hash {
    size_t operator()(const Question &question) const {
      return mixHash(mixHash(0, question.pair), question.setting);
    }
  };
  uint64_t pair, setting;
};

template <typename Value>
using Answers = std::unordered_map<Question, Value, Question::Hash>;

/// The assumptions, and the successes that may rest on them. Types are keyed
/// without their `by` clauses.
class Assumptions {
public:
  struct Entry {
    /// While the goal is open: the Assume that stands for it, once it is used.
    Proof *assumption = nullptr;
    const Proof *proof = nullptr;
    uint32_t contextSize = 0, contextVersion = 0;
    /// Nearer the root than this, a goal would see more; see Search::fairly().
    uint32_t leastDepth = 0;
    bool isOpen = false;
  };

  /// Null unless the goal is open, or has a proof that is still good.
  Entry *find(TypeId sub, TypeId super, Mode mode, const Context &context) {
    Entry *entry = tableOf(mode).find(sub, super);
    bool isGood =
        entry && (entry->isOpen ||
                  (entry->proof &&
                   context.extends(entry->contextSize, entry->contextVersion)));
    return isGood ? entry : nullptr;
  }
  void set(TypeId sub, TypeId super, Mode mode, const Entry &entry) {
    tableOf(mode).set(sub, super, entry);
    if (entry.proof)
      trail.push_back({sub, super, mode});
  }

  size_t successCount() const { return trail.size(); }
  /// Forgets all but the first `count` successes.
  void cutBack(size_t count) {
    for (; trail.size() > count; trail.pop_back()) {
      const Success &success = trail.back();
      tableOf(success.mode).find(success.sub, success.super)->proof = nullptr;
    }
  }

private:
  struct Success {
    TypeId sub, super;
    Mode mode;
  };
  PairTable<Entry> &tableOf(Mode mode) {
    return mode == Mode::Chain ? chains : links;
  }

  PairTable<Entry> chains, links;
  std::vector<Success> trail;
};

} // namespace subsume::fcc
