// The rules of subtyping (Zhou Fig. 6.3, 7.2 and 8.6): which one fits two
// types, and what its premises are. The body of a binder is given with its
// variable as an index, since how to enter it is where the algorithms differ.
#pragma once

#include "typecheck/iso/Bounds.h"
#include "typecheck/iso/Operands.h"
#include "typecheck/shared/Mismatch.h"

namespace subsume::iso {

/// The two relations differ in their axioms alone.
enum class Axioms : uint8_t {
  /// `Top` is above everything, and `Int` is below `Real`.
  Plain,
  /// Every top-like type is above everything, and `Int` and `Real` are apart,
  /// so that they can be merged.
  TopLike,
};

enum class Rule : uint8_t {
  None,
  // With no premise:
  Top,
  TopLike,
  Bot,
  Base,
  IntReal,
  Var,
  // The rest:
  And,
  AndLR,      ///< S-AndL and S-AndR: one premise is enough
  VarTrans,   ///< S-VarTrans and S-VarTransLB: likewise
  Rec,        ///< two `mu`s
  RecVar,     ///< the variable of a `mu` meets itself
  Label,      ///< what nominal unfolding puts for that variable
  Quantifier, ///< the bounds both ways, and then the bodies
  Structural, ///< arrows, tuples, records or variants
};

/// The rules that ask nothing of the context, and have no premise.
inline Rule axiomFor(const TypeStore &types, Axioms axioms, TypeId sub,
                     TypeId super) {
  if (super == topType)
    return Rule::Top;
  if (axioms == Axioms::TopLike && types[super].isTopLike)
    return Rule::TopLike;
  if (sub == botType)
    return Rule::Bot;
  if (sub == super && isBaseType(sub))
    return Rule::Base;
  if (sub == intType && super == realType && axioms == Axioms::Plain)
    return Rule::IntReal;
  return Rule::None;
}

/// What a rule offers where one premise is enough.
enum class Choices : uint8_t {
  /// Every operand and both bounds, as the figures do.
  All,
  /// The operands that might fit, and the one bound of Bounds::promote().
  Useful,
};

struct SubtypingRules {
  SubtypingRules(TypeStore &types, Axioms axioms, Choices choices)
      : types(types), axioms(axioms), choices(choices), operands(types) {}

  TypeStore &types;
  const Axioms axioms;
  const Choices choices;
  Operands operands;
  /// Those of the matches under way, innermost last.
  std::vector<Premise> premises;
};

/// The first rule that fits `sub <: super`, and its premises.
class Match {
public:
  /// `entered` is needed only if the types have loose quantified variables.
  Match(SubtypingRules &rules, TypeId sub, TypeId super,
        const Bounds *entered = nullptr)
      : sub(sub), super(super), rules(rules), first(rules.premises.size()) {
    rule = choose(entered);
  }
  Match(const Match &) = delete;
  ~Match() { rules.premises.resize(first); }

  size_t size() const { return count; }
  Premise operator[](size_t i) const {
    if (rule != Rule::And && rule != Rule::AndLR)
      return rules.premises[first + i];
    // Made on demand: the first of very many operands may settle the question.
    Step step{Step::Kind::Operand,
              {},
              candidates.empty() ? static_cast<uint32_t>(i) : candidates[i]};
    if (rule == Rule::And)
      return {sub, rules.types.operands(super)[step.index], step};
    return {rules.types.operands(sub)[step.index], super, step};
  }
  bool isAxiom() const { return rule >= Rule::Top && rule <= Rule::Var; }
  bool needsSome() const {
    return rule == Rule::AndLR || rule == Rule::VarTrans;
  }
  /// Whether the conclusion follows, where `ask` decides a premise.
  template <typename Ask> bool follows(Ask ask) const {
    const bool decisive = needsSome();
    for (size_t i = 0; i < count; ++i)
      if (ask((*this)[i]) == decisive)
        return decisive;
    return rule != Rule::None && !decisive;
  }

  /// Zhou's name for the rule. Each algorithm has its own for Rec and RecVar.
  const char *name() const;
  /// Where one premise is enough, the name depends on which.
  const char *name(const Premise &chosen) const;
  /// For a message: the step to a premise, with the name of a binder's
  /// variable.
  Step stepTo(const Premise &premise) const;
  /// Of VarTrans: the variable that gives way to its bound in `premise`.
  TypeId variableOf(const Premise &premise) const {
    return premise.sub == sub ? super : sub;
  }
  /// Of Quantifier: the last premise, with a new variable put for the index.
  Premise openedBodies() const;

  const TypeId sub, super;
  Rule rule = Rule::None;

private:
  Rule choose(const Bounds *entered);
  Rule throughBounds(const Bounds &bounds);
  /// Adds to the premises that the rule has appended so far.
  Rule with(Rule chosen, std::initializer_list<Premise> premises) {
    for (const Premise &premise : premises)
      rules.premises.push_back(premise);
    count = rules.premises.size() - first;
    return chosen;
  }

  SubtypingRules &rules;
  size_t first, count = 0;
  /// The positions of the operands, unless all are offered.
  std::vector<uint32_t> candidates;
};

} // namespace subsume::iso
