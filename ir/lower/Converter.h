// Conversions as code. A step that is one instruction is written in place. Any
// other becomes one function for the whole program, which takes the evidence
// and argument variables that it uses, and then the value.
#pragma once

#include "ir/lower/Conversions.h"
#include "ir/lower/Delays.h"

namespace subsume::lowering {

/// Where the code of a conversion goes, and what it can see there.
struct ConversionSite {
  Builder &builder;
  std::function<Atom(EvidenceId)> variable;
  /// Counts the steps, for `--stats`.
  code::CounterId counter{};
};

class Converter {
public:
  Converter(Output &output, Conversions &conversions, Delays &delays,
            const RoundTrips &roundTrips)
      : output(output), conversions(conversions), delays(delays),
        roundTrips(roundTrips) {}

  /// The counter for a coercion that stands at `span` in the source.
  code::CounterId counterFor(Span span, TypeId source, TypeId target,
                             std::string_view relation);

  /// For a result that is needed now.
  Operand convert(const ConversionSite &site, ConversionId id, Operand operand);
  Operand convertSteps(const ConversionSite &site,
                       std::span<const ConversionId> steps, Operand operand);
  /// From a held value to a held value, which evaluates nothing.
  Atom convertHeld(const ConversionSite &site, ConversionId id, Atom held);
  /// A conversion as a run-time value, or other evidence.
  Atom evidence(const ConversionSite &site, ConversionId id);
  /// Whether its first act is to evaluate the operand.
  bool needsValue(ConversionId id) const;

  /// Writes the functions that the code so far has called for.
  void finish();

private:
  /// What a function takes after the free variables, and what it gives.
  enum class Role : uint8_t {
    Convert, ///< a held value; the converted value
    Thunk,   ///< a held value and `()`; the converted value
    Prove,   ///< nothing; the evidence
  };
  struct Request {
    ConversionId id;
    Role role;
    code::CounterId counter;
    auto operator<=>(const Request &) const = default;
  };

  FunctionId functionFor(Request request);
  Atoms variablesOf(const ConversionSite &site, ConversionId id) const;
  Atoms evidenceArguments(const ConversionSite &site,
                          std::span<const ConversionId> parts);
  Operand convertStep(const ConversionSite &site, ConversionId id,
                      Operand operand);

  void write(Request request, FunctionId function);
  void writeConversion(const ConversionSite &site, ConversionId id, Atom held);
  Atom prove(const ConversionSite &site, ConversionId id);
  Atom wrap(const ConversionSite &site, ConversionId id, Atom held);
  void retag(const ConversionSite &site, const Conversion &node, Atom value);
  Atom repack(const ConversionSite &site, const Conversion &node, Atom package);
  void distribute(const ConversionSite &site, ConversionId id, Atom value);
  /// A closure that sees the free variables of `id`, and gives `body` the
  /// `captured` values and then its own `arity` arguments. Those are also the
  /// variables that `id` binds. The body returns.
  Atom enclose(const ConversionSite &site, ConversionId id, Atoms captured,
               size_t arity,
               const std::function<void(const ConversionSite &, Atoms)> &body);

  Output &output;
  Conversions &conversions;
  Delays &delays;
  const RoundTrips &roundTrips;
  std::map<Request, FunctionId> functions;
  std::vector<Request> unwritten;
  std::map<std::tuple<FileId, uint32_t, TypeId, TypeId>, code::CounterId>
      counters;
  std::optional<code::CounterId> sharedCounter;
};

} // namespace subsume::lowering
