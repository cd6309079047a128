// Small questions about code that several passes ask.
#pragma once

#include "ir/code/CallGraph.h"
#include "ir/code/Code.h"

#include <compare>
#include <optional>

namespace subsume::code {

/// Roughly the number of machine instructions.
size_t weightOf(const Instruction &instruction);
size_t weightOf(const Exit &exit);
size_t weightOf(const Function &function);
size_t weightOf(const Module &module);

/// Visits the operands of a block's instructions and exit. `B` may be const.
template <typename B, typename Visit>
void forEachOperand(B &block, Visit visit) {
  for (auto &instruction : block.instructions)
    for (auto &operand : instruction.operands)
      visit(operand);
  for (auto &operand : block.exit.operands)
    visit(operand);
}

Table<Var, uint32_t> countUses(const Function &function);

/// An operation that only packs its operands into an immutable value, so that
/// it can be undone, and done again elsewhere.
struct Constructor {
  Op op;
  uint32_t subject;
  size_t width;
  uint64_t realParts = 0; ///< a bit for each part that is an unboxed double

  static bool isOne(const Instruction *instruction);
  /// Nothing if there are too many parts to pass around.
  static std::optional<Constructor> of(const Function &function,
                                       const Instruction *instruction);
  Rep partRep(size_t n) const {
    return (realParts >> n & 1) != 0 ? Rep::Real : Rep::Any;
  }
  /// Makes a variable for each part, adds it to `parts`, and gives the
  /// instruction that packs them into `whole`.
  Instruction rebuild(Function &function, Var whole,
                      std::vector<Var> &parts) const;
  auto operator<=>(const Constructor &) const = default;
};

/// Whether the operation looks into its first operand, and does not keep it.
bool isProjection(Op op);

/// The instruction that defines each variable. Good while no block's list of
/// instructions changes.
class Definitions {
public:
  explicit Definitions(const Function &function);
  /// Null for a constant or a parameter.
  const Instruction *of(Atom atom) const {
    bool known = atom.isVar() && indexOf(atom.var()) < table.size();
    return known ? table[atom.var()] : nullptr;
  }

private:
  Table<Var, const Instruction *> table;
};

/// The arm that a value with this kind and key takes, or null.
const Arm *armFor(const Exit &exit, Arm::Kind kind, int64_t key);

/// The blocks that the entry does not reach become empty.
void clearUnreachable(Function &function);

} // namespace subsume::code
