// The top level of a program. A function is written only once something that
// runs has used it.
#include "ir/lower/Lower.h"

#include "ir/lower/TermLowering.h"

namespace subsume::lowering {

using namespace core;

TermLowering::TermLowering(Output &output, const RoundTrips &roundTrips)
    : output(output), program(output.program), types(output.types),
      roundTrips(roundTrips), layout(output), delays(output),
      conversions(program, layout),
      converter(output, conversions, delays, roundTrips),
      operations(output, layout, delays), printers(output, layout),
      nest(output.module), slots(program.variableCount()) {}

void TermLowering::lowerProgram() {
  output.site(program.items.empty() ? Span() : program.items[0].span);
  output.module.entry = declareFunction(output.module, "main", 0);
  for (const Item &item : program.items)
    for (const Binding &binding : item.bindings)
      declareGlobal(binding);

  nest.openGroup();
  nest.open(output.module.entry);
  for (const Item &item : program.items)
    lowerItem(item);
  builder().ret({});
  nest.close();
  nest.closeGroup();

  for (size_t n = 0; n < unwritten.size(); ++n) {
    auto [variable, term] = unwritten[n];
    const Slot &slot = slotOf(variable);
    nest.openGroup();
    if (slot.kind == Slot::Kind::TopFunction)
      writeFunction(slot.function, *term);
    else
      writeThunk(slot.function, *term);
    nest.closeGroup();
  }
  converter.finish();
  printers.finish();
}

void TermLowering::declareGlobal(const Binding &binding) {
  invariant(binding.value != nullptr, "an assumption was not dropped");
  const Term &term = strip(*binding.value);
  Slot &slot = slotOf(binding.variable);
  if (uint32_t arity = arityOf(term))
    slot = {
        .kind = Slot::Kind::TopFunction, .arity = arity, .unwritten = &term};
  else if (term.kind == TermKind::Literal &&
           !std::holds_alternative<double>(term.as<Literal>().value))
    slot = {Slot::Kind::Local, Local{0, literal(term.as<Literal>().value)}};
  else if (delays.isLazy() && !delays.sharesResults())
    slot = {.kind = Slot::Kind::TopPhrase, .unwritten = &term};
  else
    slot = {.kind = Slot::Kind::Global,
            .global = output.module.globals.add(
                {program[binding.variable].name.str()})};
}

FunctionId TermLowering::useTopLevel(VariableId variable) {
  Slot &slot = slotOf(variable);
  if (slot.unwritten) {
    slot.function = declareFunction(output.module, program[variable].name.str(),
                                    std::max(slot.arity, 1U));
    unwritten.emplace_back(variable, std::exchange(slot.unwritten, nullptr));
  }
  return slot.function;
}

void TermLowering::lowerItem(const Item &item) {
  if (item.kind == ItemKind::Print) {
    builder().locate(output.site(item.span));
    return printers.printLine(builder(), value(*item.value), item.value->type);
  }
  for (const Binding &binding : item.bindings) {
    const Slot &slot = slotOf(binding.variable);
    if (slot.kind != Slot::Kind::Global)
      continue;
    builder().locate(output.site(item.span));
    Atom atom =
        delays.isLazy() ? suspend(*binding.value) : value(*binding.value);
    builder().setGlobal(slot.global, atom);
  }
}

} // namespace subsume::lowering

subsume::code::Module subsume::lower(core::Program &program,
                                     const Sources &sources,
                                     const LowerOptions &options) {
  // Round trips are known only at the end, and change every unknown call.
  for (lowering::RoundTrips roundTrips;;) {
    lowering::Output output(program, sources);
    output.module.reportsStats = options.reportsStats;
    lowering::TermLowering terms(output, roundTrips);
    terms.lowerProgram();
    if (!roundTrips.empty())
      return std::move(output.module);
    roundTrips = lowering::RoundTrips(terms.crossings());
    if (roundTrips.empty())
      return std::move(output.module);
  }
}
