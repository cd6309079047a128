// The rules of subtyping that only some calculi have. Each declares its own,
// and the verifier allows no other.
#pragma once

namespace subsume {

struct Logic {
  bool hasIntBelowReal = false;
  bool hasTopLikeTypes = false;
  /// A `mu` is a constructor, which subtyping never folds or unfolds alone.
  bool isIsoRecursive = false;
  /// Bounds are invariant, and their evidence is a whole and a layer (fmu).
  bool hasLayers = false;
  /// Arrows and quantifiers distribute over intersections (fmeet).
  bool hasDistribution = false;
};

} // namespace subsume
