// Proofs as coercions. The paper's coercions are erased; here each proposition
// can also have evidence at run time, as docs/fcc.md describes.
#pragma once

#include "typecheck/fcc/IndexMaps.h"
#include "typecheck/fcc/Proof.h"

namespace subsume::fcc {

/// Reads the proofs of one search, and keeps their sharing and their cycles.
class ProofReader {
public:
  ProofReader(Context &context, IndexMaps &maps)
      : types(context.types), coercions(context.coercions), build(context),
        maps(maps) {}

  CoercionId read(const Proof *proof);
  std::vector<CoercionId> readAll(ProofList proofs);

private:
  CoercionId readRule(const Proof &proof);
  CoercionId throughUnfoldings(const Proof &proof);
  /// Instantiates the left side at the solution, and then coerces the body.
  CoercionId instance(const Proof &proof);
  CoercionId node(CoercionKind kind, const Proof &proof, CoercionList parts,
                  TypeList typeArguments = {});

  TypeStore &types;
  CoercionStore &coercions;
  CoercionBuilder build;
  IndexMaps &maps;
  /// A proof that is being read has `underived`, until a cycle reserves a node.
  std::unordered_map<const Proof *, CoercionId> readings;
};

} // namespace subsume::fcc
