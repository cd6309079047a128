// A term need not have a best type with stages. A function that always gives
// `Z` has Nat^i -> Nat^i and Nat -> Nat^1, and neither follows from the other.
// Inference gives each binding one scheme. When that is not enough, this search
// infers the declaration again, with other schemes for the names that it uses
// and for its recursions.
//
// What is not decided yet counts as having every type, so one failure rules out
// all the ways to decide it.
#pragma once

#include "typecheck/nominal/tree/Split.h"

namespace subsume::nominal {

class StageInference;
struct StageAlternatives;

class StageSearch {
public:
  /// With `asHeaders` it also takes what only a header can select.
  StageSearch(Context &context, bool asHeaders)
      : asHeaders(asHeaders), context(context) {}

  /// Emits constraints, and throws if they have no solution.
  using Attempt = std::function<void(StageInference &)>;
  /// Whether some decisions let it pass. That attempt is then the last.
  bool solve(const Attempt &attempt);

  // An attempt asks for its decisions, always in the same order. It gets
  // nothing for one that is open.

  const StageScheme *schemeFor(const Global &global, const Member &member,
                               TypeList typeArguments);
  /// One of `count` ways to type a recursion whose body has been generated.
  std::optional<size_t> decideRecursion(size_t count);
  /// Whether a local definition may be inferred once more, for one use.
  bool allowsRepeat();
  /// Counts edges towards the limit, and tells whether it has been reached.
  bool spend(size_t edges);
  bool isDecided() const { return open.empty(); }

  const bool asHeaders;
  /// The headers on which the last attempt relied, each as a phrase.
  std::vector<std::string> headers;
  /// Whether it passed over something that a header could select.
  bool skippedHeader = false;
  /// Whether a limit left anything untried.
  bool wasCut = false;
  /// The first name that it found to have several schemes.
  Symbol firstAmbiguous;
  /// The error of the first attempt, which no decision could remove.
  std::optional<Diagnostic> unavoidable;

private:
  struct Decision {
    size_t number, count;
  };
  /// Tells whether to go on with the decisions so far.
  using Visit = std::function<bool(StageInference &)>;
  /// Whether `visit` accepted an attempt with nothing open.
  bool explore(const Visit &visit);
  std::optional<size_t> decide(size_t count);
  void collect(const StageScheme &own, const Split &split,
               StageAlternatives &into);
  void collectFrom(Group &typed, const StageScheme &own, const Split &split,
                   StageAlternatives &into);

  Context &context;
  std::map<size_t, size_t> taken;
  /// The last decision for which every answer failed. It is made first, so that
  /// those that have nothing to do with it are not tried in all combinations.
  std::optional<size_t> lastConflict;
  size_t attempts = 0, work = 0;

  // Of the attempt at hand.
  std::vector<Decision> open;
  size_t asked = 0, repeats = 0;
};

/// What a top-level scheme was inferred from. It keeps the typed group.
std::shared_ptr<StageSource> sourceFor(Context &context, const Group &typed);
/// Visits the typings of a group in which a binding has this type, until
/// `visit` gives true, and tells whether it did.
using TypingSearch = std::function<bool(
    uint32_t binding, TypeId type, const std::function<bool(Group &)> &visit)>;
/// Lets a search try those in place of the one that was kept, since overloaded
/// names may place their stages differently.
void offerTypings(StageSource &source, TypingSearch typings);

/// Runs `check` with no search and, if that refuses the program, with one. If
/// that fails too, the error is the first, with the header that would help.
void withStageSearch(Context &context,
                     const std::function<void(StageSearch *)> &check);

/// Runs `attempt` with the schemes that the bindings were given, and leaves a
/// failure to the search, if there is one.
void solveStages(Context &context, StageSearch *search,
                 const StageSearch::Attempt &attempt);

} // namespace subsume::nominal
