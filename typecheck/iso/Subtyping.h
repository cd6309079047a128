// The default subtyping of the three calculi: `quick` where equivalent types
// are equal, and `graph` where they need not be.
#pragma once

#include "typecheck/iso/AmberMismatch.h"
#include "typecheck/iso/Graph.h"
#include "typecheck/iso/Quick.h"

namespace subsume::iso {

class Subtyping {
public:
  Subtyping(TypeStore &types, Axioms axioms)
      : types(types), axioms(axioms), rules(types, axioms, Choices::Useful),
        quick(types) {}

  /// Throws OutOfFuel where the algorithm does.
  bool holds(TypeId sub, TypeId super) {
    return needsGraph(sub, super) ? graph().holds(sub, super)
                                  : quick.holds(sub, super);
  }
  /// For two types of which holds() is false.
  Mismatch mismatch(TypeId sub, TypeId super) {
    return needsGraph(sub, super)
               ? graph().mismatch(sub, super)
               : amberMismatch(rules, quick.context, sub, super);
  }

  bool needsGraph(TypeId sub, TypeId super) const {
    return axioms == Axioms::TopLike || types[sub].hasIntersection ||
           types[super].hasIntersection;
  }
  /// It keeps what it has learnt, until that grows too large.
  Graph &graph() {
    if (!current || current->isCrowded())
      current.emplace(rules);
    return *current;
  }

  TypeStore &types;
  const Axioms axioms;
  SubtypingRules rules;

private:
  Quick quick;
  std::optional<Graph> current;
};

} // namespace subsume::iso
