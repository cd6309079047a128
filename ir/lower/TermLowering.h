// Terms to code, in one pass. Curried functions become functions of several
// parameters, a call of a known function is direct, and a term in tail position
// is given the place where its value goes, so that its calls are tail calls.
#pragma once

#include "ir/lower/Converter.h"
#include "ir/lower/Demands.h"
#include "ir/lower/Nest.h"
#include "ir/lower/Operations.h"
#include "ir/lower/Printers.h"

namespace subsume::lowering {

class TermLowering {
public:
  TermLowering(Output &output, const RoundTrips &roundTrips);
  void lowerProgram();
  std::vector<Crossing> crossings() const { return conversions.crossings(); }

private:
  using Term = core::Term;
  using VariableId = core::VariableId;
  /// The block that takes the value; nothing if it is returned.
  using Destination = std::optional<BlockId>;

  /// Where a variable of the source is to be found.
  struct Slot {
    enum class Kind : uint8_t {
      Unbound,
      /// In `value`, or else in `held`.
      Local,
      /// In the cell `held`, while its recursive group is being made.
      Cell,
      /// A `function` of the group that is open at `depth`.
      Sibling,
      TopFunction,
      /// The result of a `function` of `()`, which is run at each use.
      TopPhrase,
      Global,
    };
    Kind kind = Kind::Unbound;
    std::optional<Local> value, held;
    /// How many arguments it takes before it does any work; 0 if unknown.
    uint32_t arity = 0;
    FunctionId function{};
    uint32_t depth = 0;
    code::GlobalId global{};
    /// The body of a top-level function that nothing has used yet.
    const Term *unwritten = nullptr;
  };

  /// An argument of a call: a term, evidence, or else `()`.
  struct Argument {
    const Term *term = nullptr;
    std::optional<CoercionId> evidence;
    Span span;
  };

  // Lower.cpp
  void declareGlobal(const core::Binding &binding);
  void lowerItem(const core::Item &item);
  FunctionId useTopLevel(VariableId variable);

  // Terms.cpp
  Builder &builder() { return nest.builder(); }
  /// Skips the forms that make no code.
  const Term &strip(const Term &term);
  void finish(const Term &term, Destination destination);
  void finishBranch(const Term &term, Destination destination);
  void finishCase(const core::Case &choice, Destination destination);
  const Term &bindBefore(const Term &term);
  Atom value(const Term &term);
  Atoms values(core::TermList terms);
  Atom literal(const core::Constant &constant);
  Atom construct(const core::Construct &construct);
  Atom record(const core::Record &record);
  Atom pack(const core::Pack &pack);
  Atom intersect(const core::Intersect &intersection);

  // Variables.cpp
  Slot &slotOf(VariableId variable) {
    return slots[static_cast<uint32_t>(variable)];
  }
  void bind(VariableId variable, Operand operand);
  void bindLet(const core::Let &let);
  Operand lookup(VariableId variable);
  Atom valueOf(VariableId variable);
  void forgetForcedSince(size_t mark);
  /// A term as it is passed or bound: evaluated only in a strict program.
  Atom held(const Term &term);
  Atom suspend(const Term &term);
  bool canAttempt(const Term &term, size_t &size);
  Atom attempt(const Term &term, BlockId otherwise);

  // Functions.cpp
  bool isAbstraction(const Term &term);
  bool passesEvidence(const core::TypeApply &application);
  uint32_t arityOf(const Term &term);
  Atom closureOf(const Term &function, Symbol name = {});
  void writeFunction(FunctionId function, const Term &term);
  void writeThunk(FunctionId function, const Term &term);
  void bindGroup(std::span<const core::Binding> bindings);
  Atom call(const Term &term);
  std::optional<Atom> callBuiltin(const Term &head,
                                  std::span<const Argument> &arguments);
  Atom callKnown(const Term &head, std::span<const Argument> &arguments);
  Atoms takeArguments(std::span<const Argument> &arguments, size_t count,
                      bool takesMore);
  bool isPure(const Term &term, int depth);

  // Coerce.cpp
  struct Coerced {
    const Term &operand;
    ConversionId conversion;
  };
  Coerced peel(const Term &term);
  ConversionSite siteAt(Span span, TypeId source, TypeId target,
                        std::string_view relation = "<:");
  Atom evidence(CoercionId coercion, Span span);
  Atoms evidence(CoercionList coercions, Span span);
  void bindEvidence(EvidenceList variables, std::span<const Atom> atoms);
  void unbindEvidenceSince(size_t mark);
  Operand coerce(const Term &term);
  Operand convert(const ConversionSite &site, Coerced coerced);
  Atom valueThen(const ConversionSite &site, const Term &term,
                 ConversionId after);
  std::optional<Atom> buildConverted(const ConversionSite &site,
                                     const Term &term, const Conversion &step);
  /// The field `label`, or if that is empty the component `index`.
  Atom project(const Term &whole, Symbol label, uint32_t index);

  Output &output;
  core::Program &program;
  TypeStore &types;
  const RoundTrips &roundTrips;
  Layout layout;
  Delays delays;
  Demands demands;
  Conversions conversions;
  Converter converter;
  Operations operations;
  Printers printers;
  Nest nest;
  std::vector<Slot> slots;
  std::unordered_map<EvidenceId, Local> evidenceSlots;
  /// The variables that have been forced on the way to the current block.
  std::vector<VariableId> forced;
  /// What inner binders of the same evidence variables have hidden.
  std::vector<std::pair<EvidenceId, Local>> hiddenEvidence;
  std::vector<std::pair<VariableId, const Term *>> unwritten;
};

} // namespace subsume::lowering
