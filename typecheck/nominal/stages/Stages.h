// Type-based termination (Frade, figures 3.4 and 8.7), by inference. It runs on
// a typed tree and never unifies: each use of (sub) is one edge for each
// position, and each binding solves and simplifies a graph of its own.
#pragma once

#include "typecheck/nominal/solver/Choices.h"
#include "typecheck/nominal/stages/StageGraph.h"
#include "typecheck/nominal/stages/StageSearch.h"

#include <utility>

namespace subsume::nominal {

/// Gives each binding its scheme. A call that does not decrease is an error of
/// class `termination`, and a written stage that does not hold one of class
/// `type`.
InferredStages inferStages(Context &context, Group &group, StageSearch *search);

/// Gives stage variables names, and marked types as types to print.
class StageNames {
public:
  explicit StageNames(Context &context) : context(context) {}
  void name(uint32_t variable, TypeId written);
  std::string show(Mark stage);
  /// It reads each mark through `valueOf`.
  MarkReader reader(std::function<Mark(Mark)> valueOf);

private:
  TypeId variableFor(uint32_t variable);

  Context &context;
  std::unordered_map<uint32_t, TypeId> names;
  std::set<Symbol> taken;
  size_t namesTried = 0;
};

/// A scheme as `ask` shows it: the type with the least stage at each positive
/// position, and then lines for the edges that this leaves out.
struct ShownScheme {
  TypeId type;
  std::vector<std::string> conditions;
};
ShownScheme showScheme(Context &context, const StageScheme &scheme);
/// That type as it can be written, with `j+n` for a plain number n.
TypeId headerFor(Context &context, const StageScheme &scheme);

/// The least solution when the caller picks the stages of negative positions,
/// except for those that the edges force to inf.
StageGraph solveForCaller(std::span<const Edge> edges, const StageTest &isFixed,
                          MarkedList headers);

/// One way to type a group: its decreasing parameters, and its schemes.
struct GroupStages {
  Choice choice;
  std::vector<StageScheme> schemes;
};

class StageInference {
public:
  explicit StageInference(Context &context, StageSearch *search = nullptr);

  Context &context;
  /// If there is one, it decides wherever there are several schemes.
  StageSearch *const search;
  Marks marks;
  StageNames names;

  /// A binding's own variables and edges. Its rigid stages come first.
  struct Frame {
    uint32_t first, rigidEnd;
    size_t firstEdge;

    bool isOuter(uint32_t variable) const { return variable < first; }
    bool isRigid(uint32_t variable) const {
      return variable >= first && variable < rigidEnd;
    }
    bool isFixed(uint32_t variable) const { return variable < rigidEnd; }
  };
  Frame enter(TypeList rigidStages);
  /// Takes the edges that were emitted since `enter`.
  std::vector<Edge> leave(const Frame &frame);

  /// The first of `count` consecutive new variables.
  uint32_t fresh(uint32_t count = 1) {
    return std::exchange(nextVariable, nextVariable + count);
  }
  /// With a new variable at each position.
  const Marked *open(TypeId type);
  /// With its own stages, and inf where it has none.
  const Marked *written(TypeId type);
  /// The variable at each position of a header that is left to inference.
  static constexpr uint32_t unwritten = ~uint32_t{0};
  const Marked *headerOf(const Binding &binding);
  const Marked *instantiate(const StageScheme &scheme, TypeList generics,
                            TypeList typeArguments, const Expr *use);
  /// The same for a member, of which `use` is a use at the type `type`.
  const Marked *instantiate(const Global &global, const Member &member,
                            TypeList typeArguments, TypeId type,
                            const Expr *use);
  /// Emits `sub <: super`.
  void require(const Marked *sub, const Marked *super, const Expr *term,
               const Expr *call = nullptr);

  std::vector<StageScheme> inferGroup(Group &group);
  /// For a top-level group that has been accepted.
  std::vector<GroupStages> inferEveryWay(Group &group, const Split &instance);
  void bind(const Local *local, StageScheme scheme, BindingRef definition = {});
  /// Emits the edges of a right side whose parameters and result are `header`.
  void checkBody(const Binding &binding, const Marked *header);

  /// The error for the first edge that brings a rigid stage more than itself.
  std::optional<Diagnostic> checkRigidStages(const Frame &frame,
                                             std::span<const Edge> graph);
  /// Eliminates the local variables. The edges that touch no stage of a header
  /// go to the enclosing graph.
  std::vector<StageScheme>
  close(const Frame &frame, std::span<const Edge> graph, MarkedList headers);

  /// Whether anyone wants StagedTypes: for the editor, or for the
  /// coercions of the naive translation.
  const bool keepsValues;
  /// Whether the group at hand is being inferred again, for one use. Its types
  /// are then not noted.
  bool isRepeating() const { return !splits.empty(); }
  void keepValues(const StageGraph &graph);
  void keepValue(uint32_t variable, Mark value) { values[variable] = value; }
  StagedTypes takeValues();

private:
  const Marked *generate(const Expr &expr);
  const Marked *generateForm(const Expr &expr);
  const Marked *generateName(const Expr &use);
  const Marked *generateLocal(const Expr &use, TypeList typeArguments);
  StageScheme repeat(BindingRef definition, const Split &instance);
  /// A type of the tree, at the instance for which it is being inferred.
  TypeId atInstance(TypeId type) const;
  const Marked *generateCall(const Expr &expr);
  const Marked *generateChoice(const Expr &expr);
  void match(const Pattern &pattern, const Marked *type, const Expr &scrutinee);
  const Marked *matchAnnotation(const Pattern &pattern, const Marked *type,
                                const Expr &scrutinee);
  const Marked *annotated(TypeId annotation);
  StageScheme inferPlain(const Group &group);
  void emit(Mark lower, Mark upper, const Expr *term, const Expr *call);
  void note(StagedTypes::Node node, const Marked *type);
  void noteUse(const Expr &term, const Marked *type);

  uint32_t nextVariable = firstStageVariable;
  std::vector<Edge> edges;
  std::unordered_map<TypeId, uint32_t> rigids;
  struct Bound {
    StageScheme scheme;
    BindingRef definition;
  };
  std::vector<Split> splits;
  std::unordered_map<const Local *, Bound> locals;
  std::unordered_map<uint32_t, Mark> values;
  StagedTypes staged;
  /// The entries of that table, which wait for the values of their stages.
  std::vector<std::pair<TypeId *, const Marked *>> notes;
};

/// (rec)
std::vector<StageScheme> inferRecursion(StageInference &inference,
                                        Group &group);
/// Each way in which (rec) applies, for an inference with a search.
std::vector<GroupStages> inferEveryRecursion(StageInference &inference,
                                             Group &group);

/// Why an edge brings more than the variable `bound`.
struct StageFault {
  StageFault(const StageGraph &graph, const Edge &edge, uint32_t bound);

  enum class Kind : uint8_t { TooLarge, Unrelated, Unbounded };
  Kind kind;
  /// The term that is too large, the call that takes it, and the term that its
  /// size comes from. Any may be null.
  const Expr *term = nullptr, *call = nullptr, *source = nullptr;

  /// The reason for Unrelated or Unbounded. `bound` is a phrase.
  std::string describeSource(const Context &context,
                             const std::string &bound) const;
};

/// The error of class `type` for an edge into the written stage `name`.
Diagnostic stageError(StageInference &inference, const StageGraph &graph,
                      const Edge &edge, uint32_t name);

} // namespace subsume::nominal
