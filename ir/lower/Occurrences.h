// The values that a match looks at, each named by its path from the subject.
// Two patterns that take the same path share an occurrence, and it is computed
// once on any run, when a test or a variable first needs it.
#pragma once

#include "ir/lower/Match.h"

namespace subsume::lowering {

enum class OccurrenceId : uint32_t {};
inline constexpr OccurrenceId subjectOccurrence{0};

class Occurrences {
public:
  Occurrences(const MatchContext &context, Atom subject)
      : context(context), nodes{{.atom = subject}} {}

  OccurrenceId field(OccurrenceId parent, uint32_t tag, uint32_t index);
  /// The value after the coercion of a Coerce pattern.
  OccurrenceId view(OccurrenceId parent, const core::Pattern &pattern);
  /// For a Nat that is a machine integer.
  OccurrenceId predecessor(OccurrenceId parent);
  OccurrenceId isZero(OccurrenceId parent);
  /// Whether the value passes a Real or String literal, or an Among.
  OccurrenceId passes(OccurrenceId parent, const core::Pattern &pattern);

  /// Computes it in the current block, if no block above has.
  Atom atomOf(OccurrenceId id);
  /// To leave a block is to forget what was computed since it was entered.
  size_t mark() const { return computed.size(); }
  void forgetSince(size_t mark);

private:
  enum class Path : uint8_t { Field, View, Predecessor, IsZero, Passes };
  struct Node {
    OccurrenceId parent{};
    Path path{};
    uint64_t key = 0;
    const core::Pattern *pattern = nullptr;
    std::optional<Atom> atom;
  };

  OccurrenceId intern(const Node &node);
  Atom compute(const Node &node, Atom parent);
  Atom isAmong(const core::Pattern &pattern, Atom value);

  const MatchContext &context;
  std::vector<Node> nodes;
  std::map<std::tuple<OccurrenceId, Path, uint64_t>, OccurrenceId> ids;
  std::map<std::pair<core::Constant, std::vector<Symbol>>, uint64_t> tests;
  std::vector<OccurrenceId> computed;
};

} // namespace subsume::lowering
