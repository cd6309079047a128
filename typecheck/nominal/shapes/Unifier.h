// First-order unification with levels, for Hindley-Milner inference. With
// constructor subtyping it compares shapes: two datatypes unify if they have
// equally many parameters, and each node keeps its head only for messages.
//
// A node's level bounds the levels of the variables in it. The occurs check,
// generalisation and instantiation skip the parts that cannot matter to them.
#pragma once

#include "support/PairTable.h"
#include "typecheck/nominal/tree/Marked.h"
#include "typecheck/shared/Mismatch.h"

#include <unordered_set>

namespace subsume::nominal {

enum class NodeId : uint32_t {};

class Unifier {
public:
  Unifier(TypeStore &types, bool ignoresHeads)
      : types(types), ignoresHeads(ignoresHeads) {}

  /// The number of bindings around the term at hand.
  uint32_t level = 0;

  NodeId fresh() { return add({Form::Variable, topType, level}); }
  /// Makes `variable` equal only to itself, and local to the current level.
  void declareRigid(TypeId variable);
  /// A type without stages, with `arguments` for the variables `generics`.
  NodeId import(TypeId type, TypeList generics = {},
                std::span<const NodeId> arguments = {});
  NodeId arrow(NodeId param, NodeId result);
  NodeId tuple(const std::vector<NodeId> &components);

  /// Null for a variable that nothing has fixed.
  std::optional<TypeKind> kindOf(NodeId node);
  /// The parts stay where they are.
  std::span<const NodeId> partsOf(NodeId node);

  struct Clash {
    enum class Kind : uint8_t { Different, Infinite, Escapes };
    Kind kind;
    /// For Escapes, `left` is the rigid variable.
    NodeId left, right;
    std::vector<Step> path;
  };
  std::optional<Clash> unify(NodeId left, NodeId right);

  /// Keeps the variables of `node` from being generalised above `limit`.
  void lower(NodeId node, uint32_t limit);
  /// Quantifies the variables above the current level, and lists all that are
  /// quantified in `node`.
  std::vector<NodeId> generalise(NodeId node);
  NodeId instantiate(NodeId node, std::span<const NodeId> generics,
                     std::span<const NodeId> arguments);

  /// The final type. Nothing depends on a variable that is neither fixed nor
  /// quantified, and it becomes Unit.
  TypeId finalType(NodeId node) { return toType(node, true); }
  /// The type so far, for a message, after which inference must stop.
  TypeId currentType(NodeId node) { return toType(node, false); }

private:
  enum class Form : uint8_t {
    Variable,
    Link,
    Rigid,
    /// `type` itself, which has no part that inference could change.
    Known,
    /// The former of `type`, over `parts`.
    Compound
  };
  struct Node {
    Form form;
    TypeId type;
    uint32_t level = 0;
    uint32_t visit = 0;
    NodeId link{};
    std::span<const NodeId> parts;
    std::optional<TypeId> result;
  };
  static constexpr uint32_t genericLevel = ~uint32_t{0};

  Node &at(NodeId id) { return nodes[static_cast<uint32_t>(id)]; }
  NodeId add(const Node &node);
  NodeId compound(TypeId former, const std::vector<NodeId> &parts);
  NodeId find(NodeId id);
  bool unifyInto(NodeId left, NodeId right, Clash &clash);
  bool haveOneFormer(NodeId left, NodeId right);
  Step stepInto(TypeId former, uint32_t index) const;
  /// Applies `visit` to each variable of at least `lowest`, and then corrects
  /// the levels of the nodes above them.
  template <typename Visit>
  void forEachVariable(NodeId root, uint32_t lowest, Visit visit);
  TypeId toType(NodeId id, bool isFinal);
  TypeId nextVariable();

  TypeStore &types;
  const bool ignoresHeads;
  Arena arena;
  std::deque<Node> nodes;
  uint32_t visits = 0;
  size_t work = 0;
  PairTable<bool> unified;
  std::unordered_map<TypeId, NodeId> rigids;
  std::unordered_set<Symbol> takenNames;
  size_t namesTried = 0;
};

} // namespace subsume::nominal
