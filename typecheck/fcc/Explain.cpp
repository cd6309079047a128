#include "typecheck/fcc/Explain.h"

#include "ir/core/TypePrinter.h"
#include "typecheck/shared/Derivations.h"

#include <fmt/core.h>

namespace subsume::fcc {
namespace {

constexpr size_t mostRules = 60, greatestHeight = 24;
/// How many constraints and instances deep a failure is followed.
constexpr unsigned deepestCause = 3;

std::string ruleName(const TypeStore &types, const Proof &proof) {
  static constexpr const char *names[] = {
      "Refl",  "Lemma", "Assume", "Unfold", "Top",  "Bot",  "Num",
      "Index", "Same",  "Gen",    "Drop",   "Inst", "Dist", "Move",
      "",      "Pi",    "Unroll", "Hyp",    "Each", "Wild", "Given",
      "Open",  "Given", "Solve",  "Given"};
  static_assert(std::size(names) == static_cast<size_t>(Rule::SomeElim) + 1);
  if (proof.rule != Rule::Structural)
    return names[static_cast<size_t>(proof.rule)];
  switch (types.kind(proof.sub)) {
  case TypeKind::Arrow:
    return "Arrow";
  case TypeKind::Tuple:
    return "Tuple";
  case TypeKind::Record:
    return "Record";
  default:
    return "Variant";
  }
}

/// The premises that a reader wants. A solution is replaced by the proofs of
/// its propositions, and a chain loses its links that do nothing.
std::vector<const Proof *> shownPremises(const Proof &proof) {
  std::vector<const Proof *> shown;
  if (proof.rule == Rule::Assume)
    return shown;
  bool isChain = proof.rule == Rule::Hyp || proof.rule == Rule::Each;
  bool hasBlock = proof.rule != Rule::Solve && proof.rule != Rule::EachIntro;
  for (const Proof *premise : proof.premises)
    if (hasBlock && premise->rule == Rule::Solve)
      shown.insert(shown.end(), premise->premises.begin(),
                   premise->premises.end());
    else if (!isChain || premise->rule != Rule::Refl)
      shown.push_back(premise);
  return shown;
}

Derivation read(const TypeStore &types, const Proof &proof, size_t height,
                size_t &count) {
  bool isProposition = types.is(proof.sub, TypeKind::Each) ||
                       types.is(proof.sub, TypeKind::Some);
  Derivation tree{ruleName(types, proof),
                  isProposition ? showType(types, proof.sub, {.width = 120})
                                : showSubtyping(types, proof.sub, proof.super)};
  std::vector<const Proof *> premises = shownPremises(proof);
  if (proof.rule == Rule::Hyp && premises.size() == 1)
    return tree;
  for (size_t i = 0; i < premises.size(); ++i) {
    if (++count > mostRules || height == greatestHeight) {
      tree.premises.push_back(
          {"...", fmt::format("{} more", premises.size() - i)});
      break;
    }
    tree.premises.push_back(read(types, *premises[i], height + 1, count));
  }
  return tree;
}

void addLines(const Derivation &tree, size_t indent,
              std::vector<std::string> &lines) {
  lines.push_back(std::string(indent, ' ') + tree.rule + "  " +
                  tree.conclusion);
  for (const Derivation &premise : tree.premises)
    addLines(premise, indent + 2, lines);
}

class FailureReader {
public:
  explicit FailureReader(Forms &forms) : forms(forms), types(forms.types) {}

  Mismatch read(const Failure *failure, unsigned depth) {
    Mismatch mismatch;
    bool isIndex = false;
    for (; failure->reason == Failure::Reason::Premise;
         failure = failure->cause)
      if (failure->step) {
        mismatch.path.push_back(*failure->step);
        isIndex |= failure->step->kind == Step::Kind::Argument;
      }
    mismatch.clash = clashOf(*failure);
    if (std::optional<std::string> hint = hintFor(*failure))
      mismatch.notes.push_back(*hint);
    if (failure->cause && depth < deepestCause)
      addCause(*failure, depth, mismatch.notes);
    if (isIndex)
      mismatch.notes.emplace_back("the arguments of an indexed name must be "
                                  "equal: each a subtype of the other");
    return mismatch;
  }

private:
  std::string show(TypeId type) const { return quoted(types, type); }

  std::string clashOf(const Failure &failure) {
    TypeList subjects = failure.types;
    switch (failure.reason) {
    case Failure::Reason::NoInstance:
      if (types.is(failure.sub, TypeKind::Some))
        return "no guess solves " + show(types.blockOf(failure.sub));
      return fmt::format("no instance of {} that was tried fits {}",
                         show(failure.sub), show(failure.super));
    case Failure::Reason::Unproved:
      return fmt::format("the constraint {} is not proved", show(subjects[0]));
    case Failure::Reason::Bounds:
      return fmt::format(
          "the type put for {} would have to be above {} and below {}",
          show(subjects[0]), show(subjects[1]), show(subjects[2]));
    default:
      return describeClash(types, {failure.sub}, {failure.super});
    }
  }

  std::optional<std::string> hintFor(const Failure &failure) const {
    if (failure.reason == Failure::Reason::Heads &&
        types.is(failure.sub, TypeKind::Pi) !=
            types.is(failure.super, TypeKind::Pi))
      return "no coercion adds or removes a `pi`: `block` makes one, and `!` "
             "opens it";
    if (failure.reason == Failure::Reason::Heads &&
        (types.mentions(failure.sub, forms.wildcard) ||
         types.mentions(failure.super, forms.wildcard)))
      return "`?` is a quantified variable: no choice for it would help";
    return std::nullopt;
  }

  void addCause(const Failure &failure, unsigned depth,
                std::vector<std::string> &notes) {
    Mismatch cause = read(failure.cause, depth + 1);
    bool isGuess = failure.reason == Failure::Reason::NoInstance;
    if (!isGuess && cause.path.empty() &&
        failure.cause->reason == Failure::Reason::Heads)
      return;
    std::vector<std::string> lines = cause.lines();
    if (isGuess)
      lines[0] =
          fmt::format("the first was {}: {}",
                      showChoice(forms, failure.sub, failure.types), lines[0]);
    notes.insert(notes.end(), lines.begin(), lines.end());
  }

  Forms &forms;
  TypeStore &types;
};

} // namespace

Derivation derivationOf(const TypeStore &types, const Proof &proof) {
  size_t count = 1;
  return read(types, proof, 0, count);
}

std::vector<std::string> linesOf(const Derivation &derivation) {
  std::vector<std::string> lines;
  addLines(derivation, 0, lines);
  return lines;
}

Mismatch mismatchOf(Forms &forms, const Failure &failure) {
  return FailureReader(forms).read(&failure, 0);
}

std::string showChoice(Forms &forms, TypeId binder, TypeList choice) {
  constexpr size_t mostShown = 4;
  std::string text;
  for (uint32_t i = 0; i < std::min(choice.size(), mostShown); ++i)
    text += fmt::format("{}`{} = {}`", i > 0 ? ", " : "",
                        forms.variableName(binder, i).text(),
                        showType(forms.types, choice[i], {.width = 40}));
  return choice.size() > mostShown ? text + ", ..." : text;
}

} // namespace subsume::fcc
