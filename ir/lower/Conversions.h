// What coercions do to representations, with the types left behind. Like the
// coercions, conversions form a graph with sharing and cycles.
//
// In naive mode a conversion is its coercion, step for step. In explicit mode
// it is the least work that has the same result: a recursive type is laid out
// as its unfolding, any value will do for Top, whatever would only copy a value
// is nothing at all, and neighbouring steps are fused.
#pragma once

#include "ir/lower/Layout.h"
#include "ir/lower/RoundTrips.h"
#include "support/PairTable.h"

#include <deque>

namespace subsume::lowering {

enum class ConversionId : uint32_t {};
inline constexpr ConversionId noConversion{0};

/// Those without a comment are as the CoercionKind of the same name.
enum class ConversionKind : uint8_t {
  /// Each part in turn. With none it is the identity.
  Sequence,
  /// ()
  Drop,
  IntToReal,
  Box,
  Unbox,
  Arrow,
  /// A block of each part applied to field `sources[n]`, of `index` fields.
  Rebuild,
  /// Follows `cases`; the parts convert all their fields, in order.
  Retag,
  /// A block of each part applied to the whole value.
  Fan,
  Select,
  Hypothesis,
  Generalize,
  Instantiate,
  Repack,
  /// Distribute over an arrow, a block of `index` fields, or the `cases`.
  DistributeArrow,
  DistributeFields,
  DistributeTags,
  Abstract,
  Supply,
  EvidenceFunction,
  EvidenceCall,
  EvidenceTuple,
  EvidencePart,
};

struct TagCase {
  uint32_t from, to, arity;
  /// Where the conversions of its fields start among the parts.
  uint32_t firstPart;
};

struct Conversion {
  ConversionKind kind = ConversionKind::Sequence;
  std::vector<ConversionId> parts;
  uint32_t index = 0;
  std::vector<uint32_t> sources;
  /// In the order of `from`.
  std::vector<TagCase> cases;
  EvidenceList binds;
  /// Of an Arrow.
  TypeId source = topType, target = topType;
  /// The evidence and argument variables that it uses, in increasing order.
  std::vector<EvidenceId> free;

  const TagCase *caseFrom(uint32_t tag) const;
};

class Conversions {
public:
  /// Longer sequences stay nested, since flattening could be exponential.
  static constexpr size_t longestFlatSequence = 16;

  Conversions(core::Program &program, Layout &layout);

  /// noConversion if it changes nothing, as in erased mode.
  ConversionId of(CoercionId coercion);
  ConversionId then(ConversionId first, ConversionId second);
  /// Nodes never move.
  const Conversion &operator[](ConversionId id) const {
    return nodes[static_cast<uint32_t>(id)];
  }
  /// The parts of a Sequence; anything else is its own one step.
  std::vector<ConversionId> stepsOf(ConversionId id) const;
  /// The Arrows so far that RoundTrips may shorten.
  std::vector<Crossing> crossings() const;
  bool simplifies() const { return program.mode == CoercionMode::Explicit; }

private:
  Conversion &at(ConversionId id) { return nodes[static_cast<uint32_t>(id)]; }
  ConversionId add(Conversion conversion);

  // Conversions.cpp
  ConversionId translate(CoercionId id);
  Conversion translate(const Coercion &coercion, Conversion node);
  Conversion translateIntersect(const Coercion &coercion, Conversion node);
  Conversion translateDistribute(const Coercion &coercion, Conversion node);
  std::vector<TagCase> casesBetween(TypeId source, TypeId target);
  ConversionId topLikeValue(TypeId type);

  // Simplify.cpp. Each `first` is the first node that is still to settle.
  void settle(size_t first);
  void removeIdentities(size_t first);
  std::optional<std::vector<ConversionId>>
  identityPremises(const Conversion &node) const;
  bool passesOn(std::span<const ConversionId> parts, EvidenceList binds) const;
  void flatten(ConversionId id, size_t first, std::vector<bool> &visited);
  void append(std::vector<ConversionId> &steps, ConversionId step);
  std::optional<ConversionId> fuse(ConversionId first, ConversionId second);
  std::optional<Conversion> fused(const Conversion &first,
                                  const Conversion &second);
  ConversionId sequence(ConversionId first, ConversionId second);
  ConversionId resolve(ConversionId id) const;
  void findFreeVariables(size_t first);

  core::Program &program;
  TypeStore &types;
  Layout &layout;
  std::deque<Conversion> nodes;
  std::unordered_map<CoercionId, ConversionId> translations;
  std::unordered_map<TypeId, ConversionId> topLikeValues;
  PairTable<ConversionId> sequences, fusions;
  /// Fusion need not end, as on `fix f. c -> (f ; f)`, so it is rationed.
  size_t fusionsLeft = 0;
};

} // namespace subsume::lowering
