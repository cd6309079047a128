// Why one type is not below another: the path into both, and the clash there.
#pragma once

#include "ir/core/Types.h"
#include "typecheck/shared/Answer.h"

namespace subsume {

struct Step {
  enum class Kind : uint8_t {
    Param,
    Result,
    Component, ///< `index`, from 0
    Field,     ///< `label`
    Payload,   ///< `index`, from 0, of the tag `label`
    Argument,  ///< `index`, from 0, of the type named `label`
    Body,      ///< of the binder of `label`
    Bound,     ///< of the variable `label`
    Operand,   ///< `index`, from 0, of an intersection
  };
  Kind kind;
  Symbol label;
  uint32_t index = 0;

  /// Such as "in field `x`".
  std::string describe() const;
};

struct Mismatch {
  std::vector<Step> path;
  /// What is wrong at the end of the path, such as describeClash() words it.
  std::string clash;
  /// Further lines, such as the occurrence that forced two types to be equal.
  std::vector<std::string> notes;

  /// "in field `scale`, in the parameter: `Real` is not a subtype of `Int`",
  /// and then the notes. The middle of a long path is counted, not listed.
  std::vector<std::string> lines() const;
};

/// A type, and the `mu` types around it that bind its loose indices, innermost
/// last.
struct OpenType {
  TypeId type;
  std::vector<TypeId> enclosingMus;
};

/// Says why no structural rule fits two heads: a missing field or tag, another
/// length, or just that one is not a subtype of the other.
std::string describeClash(const TypeStore &types, const OpenType &sub,
                          const OpenType &super);

/// "no arguments", "1 argument", "2 arguments".
std::string countOfArguments(size_t count);

/// One premise of a structural rule.
struct Premise {
  TypeId sub, super;
  Step step;
  /// Whether `sub` comes from the supertype, as in an arrow's parameter.
  bool isSwapped = false;
};

/// The rules for arrows, tuples, records and variants, which all structural
/// calculi share. Gives false if none fits these two heads; otherwise appends
/// the premises, in the order of the parts of the rule's coercion.
bool structuralPremises(const TypeStore &types, TypeId sub, TypeId super,
                        std::vector<Premise> &premises);

} // namespace subsume
