// Coercions as text. A part that is used twice, or recursively, is named and
// printed once, so the text is as small as the graph.
#pragma once

#include "ir/core/Program.h"
#include "ir/core/TypeBinders.h"

#include <string>
#include <unordered_set>

namespace subsume::core {

/// The `index` of a Data coercion that a typed pattern makes possible, and that
/// proves no subtyping.
inline constexpr uint32_t narrowingIndex = 1;
/// What stands between its source and its target: `<:`, or `narrowed to`.
std::string_view relationOf(const Coercion &coercion);

class CoercionPrinter {
public:
  explicit CoercionPrinter(const Program &program)
      : typeBinders(program.types), program(program) {}

  /// Counts one use. All uses must be counted before anything is shown.
  void countUse(CoercionId coercion);
  /// With parentheses around it, if `asAtom` and it needs them.
  std::string show(CoercionId coercion, bool asAtom = false);
  /// `name : S <: T = ...` for the next named part that has been mentioned.
  std::optional<std::string> nextDefinition();
  std::string evidenceName(EvidenceId evidence) const;

  /// Shared with the terms in which the coercions stand.
  TypeBinders typeBinders;

private:
  enum class Precedence : uint8_t { Sequence, Arrow, Tuple, Atom };

  bool isNamed(CoercionId coercion) const;
  std::string freshName(Symbol own);
  void part(CoercionId coercion, Precedence context);
  void parts(CoercionList list, std::string_view separator, Precedence context);
  void node(const Coercion &coercion, Precedence context);
  void form(const Coercion &coercion);
  void members(const Coercion &coercion);
  void binder(std::string_view keyword, const Coercion &coercion);
  void typed(std::string_view keyword, TypeId type);

  const Program &program;
  std::unordered_map<CoercionId, uint32_t> uses;
  std::unordered_map<CoercionId, std::string> names;
  std::unordered_map<std::string, uint32_t> nameCounts;
  /// At first, the forms that are one word.
  std::unordered_set<std::string> takenNames{"auto", "real", "both", "some"};
  std::deque<CoercionId> undefined;
  std::string out;
  uint32_t depth = 0;
};

} // namespace subsume::core
