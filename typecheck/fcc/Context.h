// The hypotheses and lemmas in scope: the paper's Γ, as far as coercions see it
// (§3.2). Hypotheses are indexed by the head of their left side, so that a goal
// costs nothing for those that cannot apply to it.
#pragma once

#include "ir/core/Coercions.h"
#include "typecheck/fcc/Forms.h"

namespace subsume::fcc {

/// An atom, or one representative for all types of a former.
enum class Head : uint32_t {};

struct Hypothesis {
  TypeId proposition;
  EvidenceId evidence;
  /// Whether it is `L <: R`, perhaps under `each`. Only then has it heads.
  bool relates = false;
  Head leftHead{}, rightHead{};
};

class Context {
public:
  Context(TypeStore &types, CoercionStore &coercions);

  TypeStore &types;
  CoercionStore &coercions;
  Forms forms;

  size_t size() const { return entries.size(); }
  /// The oldest is 0.
  Hypothesis operator[](size_t position) const {
    return entries[position].hypothesis;
  }
  EvidenceId assume(const Evidence &evidence);
  /// Forgets all but the oldest `count` hypotheses.
  void truncate(size_t count);

  /// Two moments with one version have the same hypotheses and lemmas.
  uint32_t version() const { return current; }
  /// Whether the first `size` hypotheses are still those of `version`.
  bool extends(size_t size, uint32_t version) const {
    return size < entries.size() ? entries[size].versionBefore == version
                                 : size == entries.size() && current == version;
  }

  Head headOf(TypeId type);
  /// Whether a type with the head `from` can be below one with the head `to`,
  /// with no hypothesis at the top.
  bool fits(Head from, Head to) const;
  /// The positions, oldest first, of the hypotheses whose left head `from`
  /// fits.
  std::vector<uint32_t> startingFrom(Head from) const;
  /// The same, for those whose left side a type can be linked to.
  std::vector<uint32_t> applicableTo(TypeId type);
  /// The positions of the hypotheses `each Ks. L <: R`.
  const std::vector<uint32_t> &schemes() const { return schemePositions; }
  /// A hypothesis `some (block)`.
  std::optional<Hypothesis> solutionOf(TypeId block);

  bool isQuantifierFree() const { return summary().isQuantifierFree; }
  /// Whether each hypothesis is the one bound of an `assume type`.
  bool isOutermost() const { return summary().allAssumed; }
  /// Whether all hypotheses bound a variable from above, or all from below.
  bool onlyBoundsVariables() const {
    return summary().allUpperBounds || summary().allLowerBounds;
  }

  /// Whether a `forall` may have left the hypotheses that made its block
  /// coherent. Until one has, Gen need not solve any block again.
  bool hasEscapedBlock = false;

  /// Makes a declared coercion the one of that name, and gives the one that it
  /// shadows; `underived` stands for none.
  CoercionId declareLemma(Symbol name, CoercionId coercion);
  std::optional<CoercionId> lemma(TypeId sub, TypeId super);

private:
  friend class Opening;

  struct Summary {
    bool isQuantifierFree = true, allAssumed = true;
    bool allUpperBounds = true, allLowerBounds = true;
  };
  struct Entry {
    Hypothesis hypothesis;
    uint32_t versionBefore;
    /// Of this hypothesis and the older ones.
    Summary summary;
  };
  Summary summary() const {
    return entries.empty() ? Summary() : entries.back().summary;
  }
  Summary summaryWith(TypeId proposition);
  /// The lists that hold the position of this hypothesis.
  std::vector<std::vector<uint32_t> *> indexesOf(const Hypothesis &hypothesis);
  TypeId signatureOf(CoercionId coercion);

  std::vector<Entry> entries;
  uint32_t current = 0, versionCount = 1;
  std::vector<uint32_t> relationPositions, schemePositions;
  std::unordered_map<Head, std::vector<uint32_t>> byLeftHead;
  std::unordered_map<TypeId, std::vector<uint32_t>> solutions;
  std::unordered_map<Symbol, CoercionId> lemmaNamed;
  std::unordered_map<TypeId, std::vector<CoercionId>> lemmas;
  /// How many open variables have each name, to tell them apart in messages.
  std::unordered_map<Symbol, uint32_t> openNames;
};

/// Forgets, when it ends, the hypotheses that were added since it began.
class LocalHypotheses {
public:
  explicit LocalHypotheses(Context &context)
      : context(context), size(context.size()) {}
  LocalHypotheses(const LocalHypotheses &) = delete;
  LocalHypotheses &operator=(const LocalHypotheses &) = delete;
  ~LocalHypotheses() { context.truncate(size); }

protected:
  Context &context;

private:
  size_t size;
};

/// While it lasts, the block of a binder is open: it has fresh variables, and
/// its propositions at those are hypotheses.
class Opening : LocalHypotheses {
public:
  /// Without `names`, the variables are named after those of the binder.
  Opening(Context &context, TypeId binder, std::span<const Symbol> names = {});
  ~Opening();

  std::vector<TypeId> variables;
  /// One of each for each proposition of the block.
  std::vector<TypeId> propositions;
  std::vector<EvidenceId> evidence;

private:
  std::vector<Symbol> stems;
};

} // namespace subsume::fcc
