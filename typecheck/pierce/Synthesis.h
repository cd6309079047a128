// Minimal types for `fmeet` (Pierce 4.3.2.1).
//
// Each phrase has one least type, which is found bottom up, and a phrase that
// makes no sense has the type Top. The body of a `for` is typed once for each
// alternative. To keep that from multiplying (8.4), a phrase is typed only once
// for each combination that its free variables can tell apart, so the typings
// form a graph.
//
// A minimal type needs each no as much as each yes (6.12), but a written type
// needs only the yeses. So a question that runs out of fuel does not end the
// typing: it leaves a type that is sound and in doubt.
#pragma once

#include "typecheck/pierce/FmeetTypes.h"
#include "typecheck/pierce/Phrase.h"

namespace subsume::pierce {

/// One derivation of a phrase's minimal type.
struct Typing {
  Phrase *phrase;
  TypeId type = topType;
  /// The typings of the phrase's parts. A For has one for each alternative that
  /// simplification keeps. A LetRec that failed has only that of its body.
  std::span<const Typing *const> parts;
  /// What it binds, or is used at: the domain, the type variable, the types of
  /// a group, the type arguments, the ascribed type or the operand type.
  TypeList types;
  /// For an application, those that simplification keeps.
  std::span<const Fit> fits;
  /// If it is memoized: the `type` of each free variable of the phrase.
  TypeList context;
  /// The first typing in it that fits no case, though no part of that is Top.
  const Typing *deadEnd = nullptr;
  /// If `type` may not be minimal, the first question that is to blame.
  const Undecided *doubt = nullptr;
};

/// Types the phrases of one declaration. The typings live as long as it does.
class Synthesis {
public:
  Synthesis(Session &session, FmeetTypes &fmeet)
      : session(session), fmeet(fmeet), types(session.types) {}

  const Typing *synthesize(Phrase &phrase);

  /// The dead ends that stand under no alternatives, which draw warnings.
  std::vector<const Typing *> deadEnds;
  /// The types that each term variable has had, if an editor listens.
  std::unordered_map<const Binder *, std::vector<TypeId>> typesOfVariables;

private:
  struct Key {
    const Phrase *phrase;
    TypeList context;
    bool operator==(const Key &other) const;
  };
  struct KeyHash {
    size_t operator()(const Key &key) const;
  };

  Typing *byRule(Phrase &phrase);
  Typing *lambda(Phrase &phrase);
  Typing *typeLambda(Phrase &phrase);
  Typing *forEach(Phrase &phrase);
  Typing *apply(Phrase &phrase);
  Typing *typeApply(Phrase &phrase);
  Typing *let(Phrase &phrase);
  Typing *letRec(Phrase &phrase);
  Typing *ascription(Phrase &phrase);
  Typing *conditional(Phrase &phrase);
  Typing *operation(Phrase &phrase);
  Typing *probe(Phrase &phrase);

  Typing *make(Phrase &phrase, std::span<const Typing *const> parts);
  /// Starts a typing with those of all the parts, in the present environment.
  Typing *ofParts(Phrase &phrase);
  void bindVariable(Binder &binder, TypeId type);
  /// Gives `typing` the simplified intersection of `results` as its type, and
  /// tells which of them that needs.
  std::vector<size_t> intersect(Typing &typing, TypeList results);
  /// The cases of an application that accept its argument, and those that may.
  struct Cases {
    std::vector<Fit> fits;
    std::vector<std::pair<Fit, const Undecided *>> doubtful;
  };
  void tryCase(Cases &cases, Span span, TypeId former, TypeId argument,
               const Undecided *argumentDoubt);
  Typing *withCases(Typing *typing, const Cases &cases);
  Typing *fitsNoCase(Typing *typing);
  /// An answer, with the question to blame if a no is not certain.
  struct Verdict {
    bool holds;
    const Undecided *doubt = nullptr;
  };
  /// `doubt` is that of the term whose type is `sub`.
  Verdict isBelow(Span span, TypeId sub, TypeId super, const Undecided *doubt);
  /// Whether a written type holds. If not, that is an error outside a `for`.
  Verdict reaches(const Typing &typing, TypeId written);
  const Undecided *giveUp(const Undecided &question);
  void noteCoercion(const Typing &typing, TypeId target);

  Session &session;
  FmeetTypes &fmeet;
  TypeStore &types;
  Arena arena;
  std::unordered_map<Key, const Typing *, KeyHash> memo;
  /// The For phrases around the present one, outermost first.
  std::vector<const Phrase *> enclosing;
  uint64_t typingsUnderAlternatives = 0;
  /// The subtypings that ran out of fuel, so that none does so twice.
  PairTable<bool> undecided;
  size_t givenUp = 0;
  /// The doubt of a `let` whose body is being typed.
  const Undecided *doubtInScope = nullptr;
};

} // namespace subsume::pierce
