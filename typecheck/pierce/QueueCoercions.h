// The coercion that a successful run of the queue algorithm stands for (Pierce
// 5.3.3.3). The queue then holds run-time arguments beside its types: Abstract
// and Generalize add one, and Supply and Instantiate consume it.
//
// Outside naive mode, a part that the source already has is selected whole, and
// two arrows or two quantifiers are converted in place. The queue would expand
// both down to their variables.
#pragma once

#include "typecheck/pierce/Bounds.h"
#include "typecheck/pierce/QueueSubtyping.h"

namespace subsume::pierce {

class QueueCoercions {
public:
  QueueCoercions(QueueSubtyping &subtyping, CoercionStore &coercions,
                 bool isNaive)
      : evidence(subtyping.types, coercions), subtyping(subtyping),
        types(subtyping.types), coercions(coercions), isNaive(isNaive) {}

  /// `sub <: super` must hold.
  CoercionId derive(TypeId sub, TypeId super);
  /// The way from `type` to `part` through `&` and bounds, if there is one.
  std::optional<CoercionId> select(TypeId type, TypeId part);

  BoundEvidence evidence;

private:
  /// A search, with the argument variable of each domain in its queue.
  struct Run {
    QueueSearch search;
    std::vector<EvidenceId> arguments;
  };

  CoercionId deriveAnew(TypeId sub, TypeId super);
  CoercionId withoutQueue(TypeId sub, const Fit &goal,
                          const std::vector<Fit> &fits);
  CoercionId right(Run &run, TypeId super);
  CoercionId left(Run &run, TypeId type, size_t position);

  EvidenceId declareArgument(TypeId type);
  CoercionId introduce(TypeId target, TypeId argument, EvidenceId variable,
                       CoercionId body);
  CoercionId consume(TypeId source, TypeId argument, EvidenceId variable);
  CoercionId operandOf(TypeId intersection, uint32_t index);
  void mapParts(TypeId type);

  QueueSubtyping &subtyping;
  TypeStore &types;
  CoercionStore &coercions;
  bool isNaive;
  PairTable<CoercionId> derived;

  /// How each part of `mapped` is first reached. A wide type is asked for each
  /// of its parts in turn.
  struct Edge {
    TypeId parent;
    uint32_t operand;
  };
  TypeId mapped = topType;
  std::unordered_map<TypeId, Edge> edges;
};

} // namespace subsume::pierce
