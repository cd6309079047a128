// Questions about the types of the nominal calculi, each answered in time
// linear in the type's graph. A *position* is one occurrence of a datatype in a
// type, its *head* is the datatype there, and a type's *shape* is what is left
// without heads and stages.
#pragma once

#include "ir/core/Types.h"

#include <functional>

namespace subsume::nominal {

/// `variable + offset`, or inf if the variable is Top.
struct WrittenStage {
  TypeId variable = topType;
  uint32_t offset = 0;

  bool isInfinite() const { return variable == topType; }
};

/// A Data type, and the stage on it: inf if none is written.
struct Position {
  TypeId data;
  WrittenStage stage;
};

class TypeFacts {
public:
  explicit TypeFacts(TypeStore &types) : types(types) {}

  /// A type with more nodes than this, as a tree, is walked as a graph.
  static constexpr uint32_t largeSize = 512;

  bool hasPosition(TypeId type) { return factsOf(type).hasPosition; }
  bool writesStage(TypeId type) { return factsOf(type).writesStage; }
  bool isLarge(TypeId type) { return factsOf(type).size > largeSize; }

  std::optional<Position> positionAt(TypeId type) const;
  DatatypeId headOf(TypeId data) const {
    return static_cast<DatatypeId>(types.payload(data));
  }
  /// Leaves a datatype at inf bare.
  TypeId typeAt(const Position &position);
  /// Gives each position the stage that `stageOf` picks for it.
  TypeId restage(TypeId type,
                 const std::function<WrittenStage(const Position &)> &stageOf);
  TypeId withoutStages(TypeId type);

  /// The next two take types without stages.
  bool haveOneShape(TypeId left, TypeId right) const;
  /// In the order of their first occurrences.
  std::vector<TypeId> variablesOf(TypeId type) const;
  TypeId substitute(TypeId type, TypeList variables, TypeList arguments);

private:
  struct Facts {
    uint32_t size = 1;
    bool hasPosition = false, writesStage = false;
  };
  Facts factsOf(TypeId type);

  TypeStore &types;
  std::vector<Facts> facts;
};

/// Each of the letters, and then each again with a number: a, b, .., a1, b1.
std::string letterName(std::string_view letters, size_t index);

} // namespace subsume::nominal
