// The rule of each kind of coercion, as Coercions.h describes it. A rule looks
// at one node and the signatures of its parts, and at nothing else.
#pragma once

#include "ir/verify/Inference.h"

namespace subsume::verify {

class CoercionRules {
public:
  CoercionRules(Judge &judge, const Coercion &node)
      : judge(judge), types(judge.types), logic(judge.logic), node(node),
        source(judge.plain(node.source)), target(judge.plain(node.target)),
        inference{&node} {}

  Inference apply(Role role);

private:
  void subtyping(Role role);
  void layer();
  void sequence(Role role);
  bool isIsoMuRule() const;
  void isoMuRule();
  void fold(TypeId unfolded, TypeId folded, Role role);
  void structural(TypeKind former);
  void tags(TypeKind former, Role role);
  void intersect();
  void abstract();
  void supply();

  // QuantifierRules.cpp
  void evidence();
  void hypothesis(bool isLayer);
  void generalize();
  void pi();
  void instantiate();
  void repack();
  void distribute();
  void evidenceFunction();
  void evidenceCall();
  void evidencePart();
  void open(TypeId binder);
  void pass(TypeId binder, TypeList arguments, CoercionList evidence);

  /// Takes the next part, as a proof of `sub <: super`.
  void premise(TypeId sub, TypeId super, Link link = Link::Plain,
               Role role = Role::Subtyping);
  void premise(CoercionId part, TypeId sub, TypeId super, Link link, Role role);
  CoercionId takePart();
  CoercionList takeRest();
  const Coercion &at(CoercionId id) const { return judge.coercions[id]; }

  Judge &judge;
  TypeStore &types;
  const Logic &logic;
  const Coercion &node;
  const TypeId source, target;
  size_t partsTaken = 0;
  Inference inference;
};

} // namespace subsume::verify
