// An upper bound for the branches of an `if` or a `case` in `fsub`. It is the
// least one where there are no quantifiers; with them there may be no least one
// (Pierce 5.2.7). Joining two functions takes a lower bound of their domains.
#pragma once

#include "typecheck/pierce/Memo.h"
#include "typecheck/pierce/Subtyping.h"

namespace subsume::pierce {

class FsubJoin {
public:
  explicit FsubJoin(Subtyping &subtyping)
      : subtyping(subtyping), types(subtyping.types) {}

  /// One question. Nothing if the fuel runs out.
  std::optional<TypeId> join(TypeId left, TypeId right);

private:
  enum class Way : uint8_t { Join, Meet };
  /// Nothing for a meet that fails.
  using Combined = std::optional<TypeId>;

  Combined combine(Way way, TypeId left, TypeId right, Fuel &fuel);
  Combined firstRow(Way way, TypeId left, TypeId right, Fuel &fuel);
  Combined arrows(Way way, TypeId left, TypeId right, Fuel &fuel);
  Combined pointwise(Way way, TypeId left, TypeId right, Fuel &fuel);
  /// `type` with other operands, unless one of those fails.
  Combined byOperands(TypeId type, Fuel &fuel,
                      const std::function<Combined(size_t, Fuel &)> &operandAt);
  Combined members(Way way, TypeId left, TypeId right, Fuel &fuel);
  Combined quantifiers(Way way, TypeId left, TypeId right, Fuel &fuel);

  Subtyping &subtyping;
  TypeStore &types;
  Memo<Combined> joins, meets;
};

} // namespace subsume::pierce
