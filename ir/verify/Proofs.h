// Checks coercions as graphs: each inference by its rule, and then what no
// inference can see alone, namely cycles and the scope of variables. A node is
// checked once for each role in which the program uses it.
#pragma once

#include "ir/verify/Inference.h"
#include "support/PairTable.h"

namespace subsume::verify {

class Proofs {
public:
  explicit Proofs(Judge &judge) : judge(judge), types(judge.types) {}

  /// Gives the evidence variables that must be in scope where it is used.
  std::vector<EvidenceId> check(CoercionId coercion, Role role);

private:
  using Index = uint32_t;
  enum class Progress : uint8_t { Waiting, Started, Done };

  struct Vertex {
    Inference inference;
    /// The vertex of each premise.
    std::vector<Index> below;
    /// Tarjan's: the earliest vertex of an unfinished component that it
    /// reaches, until its own is finished.
    std::optional<Index> lowest;
    Progress progress = Progress::Waiting;
    std::vector<EvidenceId> free;
    /// The arguments that it passes on and does not abstract itself.
    std::vector<uint64_t> queue;
  };
  /// The variables that name the solution of one `some`, as an assumption.
  struct Unknowns {
    CoercionId some;
    EvidenceId assumption;
  };

  Index visit(CoercionId coercion, Role role);
  void requireGuarded(Index index);

  // Scopes.cpp
  void nameUnknowns(Inference &inference);
  void closeUnknowns(Inference &inference);
  void findFreeEvidence(Index first);
  void requireArbitrary(const Vertex &vertex);

  // Erasure.cpp
  void findQueue(Vertex &vertex);
  void requireErasable(Index index);
  bool isTop(TypeId type);

  Judge &judge;
  TypeStore &types;
  std::deque<Vertex> vertices;
  PairTable<Index> vertexOf;
  std::vector<Index> unfinished;
  std::unordered_map<TypeId, Unknowns> unknowns;
  std::unordered_map<TypeId, bool> tops;
};

} // namespace subsume::verify
