// Coverage (Frade, figure 9.6), and the warning for a branch that is never
// taken. Both are driven by the type, so `Z | S (S _)` covers `Even` and not
// `Nat`.
#pragma once

#include "typecheck/nominal/tree/Context.h"
#include "typecheck/shared/Coverage.h"

namespace subsume::nominal {

/// Of the branches of a Case, for a scrutinee of this type.
Coverage coverageOf(Context &context, const Expr &match, TypeId scrutinee);
Diagnostic missingBranch(Context &context, const Expr &match, TypeId scrutinee,
                         const Coverage &coverage);
/// An error of class `coverage`, at `span`, unless the equations cover
/// `member`.
void requireCoverage(Context &context, const Global &function, TypeId member,
                     Span span);

/// What the typings of one declaration say about its branches.
class Reachability {
public:
  explicit Reachability(Context &context) : context(context) {}

  /// A typed tree. A `case` that misses a value is an error.
  void add(const Expr &typed);
  void add(const Group &typed);
  /// `canBeLive` is asked of a branch that was dead in each typing added.
  void warn(const Expr &original,
            const std::function<bool(const Branch &)> &canBeLive);

private:
  /// It matches no value, only values that earlier branches take, or others.
  enum class Reach : uint8_t { Absurd, Hidden, Taken };

  Context &context;
  /// For each live branch, by its place, the most that a typing allows.
  std::map<std::pair<FileId, uint32_t>, Reach> reach;
};

/// An error of class `overlap` if a value matches two equations (figure 9.5).
void requireNoOverlap(Context &context, const Global &function);

/// A value as a message shows it, in parentheses if an argument needs them.
std::string asArgument(const std::string &value);

} // namespace subsume::nominal
