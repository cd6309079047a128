#include "typecheck/fcc/Prover.h"

#include "typecheck/fcc/Evidence.h"
#include "typecheck/fcc/Explain.h"
#include "typecheck/fcc/Find.h"
#include "typecheck/fcc/May.h"
#include "typecheck/shared/Derivations.h"

#include <fmt/core.h>

namespace subsume::fcc {
namespace {

constexpr uint64_t defaultFuel = 100'000;

std::vector<Note> notesOf(const std::vector<std::string> &lines) {
  std::vector<Note> notes;
  for (const std::string &line : lines)
    notes.push_back({line});
  return notes;
}

std::string outOfFuel(uint64_t budget) {
  return fmt::format("the search ran out of fuel ({} steps; see `--fuel`)",
                     budget);
}

} // namespace

/// One subtyping question: `find`, and then `may` if that is asked for.
class Prover::Inquiry {
public:
  Inquiry(Prover &prover, TypeId sub, TypeId super)
      : sub(sub), super(super), budget(prover.budgetFor(sub, super)),
        finder(prover.context, budget),
        refuter(prover.context, prover.budget()) {
    try {
      proof = finder.decide(sub, super);
    } catch (const OutOfFuel &) {
      isOutOfFuel = true;
    }
  }

  const Proof *proof = nullptr;
  bool isOutOfFuel = false;

  /// Only if there is no proof.
  bool isRefuted() {
    // `find` is complete if there is no quantifier and no second bound.
    if (!refuted)
      refuted = (!budget && finder.context.isOutermost()) || refute();
    return *refuted;
  }

  /// Only if it is refuted, or `find` had fuel enough.
  Mismatch mismatch() {
    Search &search =
        isRefuted() && budget ? static_cast<Search &>(refuter) : finder;
    return mismatchOf(finder.forms, *search.lastFailure());
  }

  /// Only if there is no proof.
  std::vector<std::string> reasons() {
    if (isRefuted())
      return mismatch().lines();
    std::vector<std::string> lines{
        isOutOfFuel ? outOfFuel(budget.value_or(0))
                    : "the search is incomplete, so a coercion may yet exist"};
    if (!isOutOfFuel)
      for (std::string &line : mismatch().lines())
        lines.push_back(std::move(line));
    lines.emplace_back("if you know one, write it out: apply it with `coerce`, "
                       "or declare it with `coercion` for the search to use");
    return lines;
  }

private:
  bool refute() {
    try {
      return !refuter.decide(sub, super);
    } catch (const OutOfFuel &) {
      return false;
    }
  }

  TypeId sub, super;
  std::optional<uint64_t> budget;
  Finder finder;
  Refuter refuter;
  std::optional<bool> refuted;
};

Prover::Prover(Session &session)
    : context(session.types, session.coercions), session(session),
      types(session.types), forms(context.forms), maps(context) {}

uint64_t Prover::budget() const { return session.fuel(defaultFuel); }

std::optional<uint64_t> Prover::budgetFor(TypeId sub, TypeId super) {
  if (context.isQuantifierFree() && forms.isQuantifierFree(sub) &&
      forms.isQuantifierFree(super))
    return std::nullopt;
  return budget();
}

Answer Prover::decide(TypeId sub, TypeId super) {
  if (sub == super)
    return Answer::Yes;
  Question question(sub, super, context);
  if (auto known = answers.find(question); known != answers.end())
    return known->second;
  Inquiry inquiry(*this, sub, super);
  return answers[question] = inquiry.isOutOfFuel && !inquiry.isRefuted()
                                 ? Answer::Unknown
                                 : answerFor(inquiry.proof);
}

CoercionId Prover::derive(TypeId sub, TypeId super) {
  Question question(sub, super, context);
  if (auto known = derived.find(question); known != derived.end())
    return known->second;
  // It takes the steps that decide() took, and so the fuel is enough.
  Finder finder(context, budgetFor(sub, super));
  const Proof *proof = finder.decide(sub, super);
  invariant(proof, "a coercion was not found again");
  return derived[question] = ProofReader(context, maps).read(proof);
}

Mismatch Prover::mismatch(TypeId sub, TypeId super) {
  return Inquiry(*this, sub, super).mismatch();
}

void Prover::refuse(Span span, TypeId sub, TypeId super, std::string message) {
  Inquiry inquiry(*this, sub, super);
  bool isRefuted = inquiry.isRefuted();
  std::vector<std::string> lines = inquiry.reasons();
  std::string below = session.show(sub), above = session.show(super);
  std::string denial = fmt::format("{} is not a subtype of {}", below, above);
  std::erase(lines, denial);
  // The path would lead into the encoding of the package.
  if (isRefuted && forms.isPackage(forms.unfoldFully(super)) &&
      !forms.isForall(forms.unfoldFully(sub)))
    lines = {
        "a package is made with `pack [T] e`, which names the hidden type"};
  if (!message.empty())
    message += isRefuted ? ", which is false" : ", and no coercion was found";
  else if (isRefuted)
    message = denial;
  else
    message = fmt::format("no coercion was found from {} to {}", below, above);
  reject(inquiry.isOutOfFuel && !isRefuted ? ErrorClass::Limit
                                           : ErrorClass::Type,
         span, std::move(message), notesOf(lines));
}

ClaimAnswer Prover::claim(TypeId sub, TypeId super, Detail detail) {
  Inquiry inquiry(*this, sub, super);
  ClaimAnswer result{inquiry.proof         ? Answer::Yes
                     : inquiry.isRefuted() ? Answer::No
                                           : Answer::Unknown};
  if (result.answer == Answer::Unknown) {
    result.reasons = inquiry.reasons();
  } else if (detail != Detail::AnswerOnly) {
    Derivation derivation =
        inquiry.proof ? derivationOf(types, *inquiry.proof)
                      : failingBranch(types, sub, super, inquiry.mismatch());
    result.reasons = inquiry.proof ? linesOf(derivation) : inquiry.reasons();
    if (detail == Detail::Derivation)
      result.derivation = std::move(derivation);
  }
  return result;
}

void Prover::withinFuel(Span span, const std::function<std::string()> &purpose,
                        const std::function<void()> &search) {
  try {
    search();
  } catch (const OutOfFuel &) {
    reject(ErrorClass::Limit, span, "cannot tell whether " + purpose(),
           {{outOfFuel(budget())}});
  }
}

std::vector<CoercionId> Prover::solve(Span span, TypeId binder,
                                      std::string_view alternative,
                                      Wanted wanted) {
  TypeId block = types.blockOf(binder);
  if (types.propositions(block).empty())
    return {};
  Finder finder(context, budget());
  const Proof *solution = nullptr;
  withinFuel(
      span, [&] { return quoted(types, block) + " has a solution"; },
      [&] { solution = finder.fairly([&] { return finder.solve(binder); }); });
  if (!solution)
    rejectIncoherent(span, binder, alternative, *finder.lastFailure());
  if (wanted == Wanted::Answer)
    return {};
  return ProofReader(context, maps).readAll(solution->premises);
}

void Prover::rejectIncoherent(Span span, TypeId binder,
                              std::string_view alternative,
                              const Failure &failure) {
  TypeId block = types.blockOf(binder);
  TypeList witnesses = types.witnesses(block);
  if (!witnesses.empty())
    reject(ErrorClass::Coherence, span,
           fmt::format("{} is not shown to solve this block",
                       showChoice(forms, binder, witnesses)),
           notesOf(mismatchOf(forms, failure).lines()));
  std::vector<std::string> lines = mismatchOf(forms, *failure.cause).lines();
  TypeList propositions = types.propositions(block);
  if (!std::all_of(propositions.begin(), propositions.end(),
                   [&](TypeId type) { return types.isClosed(type); })) {
    lines[0] = fmt::format("the first guess was {}: {}",
                           showChoice(forms, binder, failure.types), lines[0]);
    lines.emplace_back("if there is a solution, name it after `by`");
  }
  if (!alternative.empty())
    lines.push_back(fmt::format(
        "constraints that may be false belong in a `{}`", alternative));
  reject(ErrorClass::Coherence, span,
         "no solution was found for the block " + quoted(types, block),
         notesOf(lines));
}

void Prover::noteEscape(TypeId type) {
  if (context.hasEscapedBlock || !forms.hasBlockToSolve(type))
    return;
  // derive() repeats the search of decide(), so both must follow one rule.
  auto setEscaped = [this](bool hasEscaped) {
    context.hasEscapedBlock = hasEscaped;
    answers.clear();
  };
  setEscaped(true);
  session.onRollback([setEscaped] { setEscaped(false); });
}

std::vector<CoercionId> Prover::proveAt(Span span, TypeId binder,
                                        TypeList arguments, Wanted wanted) {
  std::vector<CoercionId> evidence;
  for (TypeId general : forms.propositionsOf(binder)) {
    TypeId proposition = types.instantiate(general, arguments);
    auto message = [&] {
      std::string need = "the block needs " + quoted(types, proposition);
      return types.isClosed(general)
                 ? need
                 : fmt::format("with {}, {}",
                               showChoice(forms, binder, arguments), need);
    };
    if (!types.is(proposition, TypeKind::Below)) {
      evidence.push_back(proveOther(span, message(), proposition, wanted));
      continue;
    }
    auto [sub, super] = forms.sidesOf(proposition);
    if (decide(sub, super) != Answer::Yes)
      refuse(span, sub, super, message());
    evidence.push_back(wanted == Wanted::Evidence ? derive(sub, super)
                                                  : underived);
  }
  if (wanted == Wanted::Answer)
    evidence.clear();
  return evidence;
}

/// An `each` or a `some`, which `may` cannot refute.
CoercionId Prover::proveOther(Span span, const std::string &message,
                              TypeId proposition, Wanted wanted) {
  Finder finder(context, budget());
  const Proof *proof = nullptr;
  withinFuel(
      span, [&] { return quoted(types, proposition) + " holds"; },
      [&] {
        proof = finder.fairly([&] { return finder.prove(proposition); });
      });
  if (proof)
    return wanted == Wanted::Evidence ? ProofReader(context, maps).read(proof)
                                      : underived;
  reject(ErrorClass::Type, span, message + ", and no proof of that was found",
         notesOf(mismatchOf(forms, *finder.lastFailure()).lines()));
}

std::optional<Prover::Exposure>
Prover::expose(Span span, TypeId type,
               const std::function<bool(TypeId)> &accepts, Wanted wanted) {
  CoercionBuilder build(context);
  if (TypeId unfolded = forms.unfoldFully(type); accepts(unfolded))
    return Exposure{unfolded, wanted == Wanted::Evidence
                                  ? build.unfolding(type, unfolded)
                                  : underived};
  Finder finder(context, budgetFor(type, type));
  const Proof *path = nullptr;
  withinFuel(
      span,
      [&] { return quoted(types, type) + " can be taken apart in this way"; },
      [&] {
        path = finder.fairly([&] { return finder.reachFirst(type, accepts); });
      });
  if (!path)
    return std::nullopt;
  Exposure exposure{forms.unfoldFully(path->super)};
  if (wanted == Wanted::Evidence) {
    std::vector<CoercionId> steps =
        ProofReader(context, maps).readAll(path->premises);
    steps.push_back(build.unfolding(path->super, exposure.type));
    exposure.coercion = build.sequence(std::move(steps));
  }
  return exposure;
}

} // namespace subsume::fcc
