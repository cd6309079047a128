#include "ir/interpret/Runner.h"

#include "base/Descriptors.h"
#include "base/Memory.h"
#include "ir/interpret/ShowValue.h"
#include "support/DeepStack.h"
#include "support/Interrupt.h"

#include <unistd.h>

namespace subsume::interpreter {

namespace {

constexpr int runtimeErrorStatus = 3;

void setLimits(InterpretOptions &options) {
  if (options.stackLimit && options.heapLimit)
    return;
  base::Limits limits = base::readLimits();
  if (limits.badSetting)
    throw Failure{std::string(limits.badSetting) + base::sizeAdvice};
  options.stackLimit = options.stackLimit.value_or(limits.stack);
  options.heapLimit = options.heapLimit.value_or(limits.heap);
}

} // namespace

Runner::Runner(core::Program &program, const Sources &sources,
               InterpretOptions given)
    : program(program), sources(sources), options(std::move(given)) {
  options.input = options.input ? options.input : &streams.input;
  options.output = options.output ? options.output : &streams.output;
}

int Runner::run(std::span<const core::Item> items) {
  current = items.empty() ? Span() : items[0].span;
  isIntact = false;
  try {
    runItems(items);
    isIntact = true;
    return 0;
  } catch (const OutputClosed &) {
    return 0;
  } catch (const StepsExhausted &) {
    return outOfSteps;
  } catch (const Interrupted &) {
    isIntact = machine->unwind(nullptr);
    throw;
  } catch (const Failure &failure) {
    isIntact = machine && machine->unwind(&failure);
    report(failure);
  } catch (const StackExhausted &) {
    report({"stack overflow"});
  } catch (const std::bad_alloc &) {
    machine.reset();
    report({std::string("out of memory") + base::ulimitAdvice()});
  }
  return runtimeErrorStatus;
}

void Runner::runItems(std::span<const core::Item> items) {
  std::ostream &output = *options.output;
  bool isInteractive = &output == &streams.output && isatty(STDOUT_FILENO) != 0;
  setLimits(options);
  if (!machine)
    machine.emplace(program, options);
  machine->declare(items);
  for (const core::Item &item : items) {
    current = item.span;
    if (item.kind != core::ItemKind::Print) {
      machine->define(item);
      continue;
    }
    showValue(output, program, machine->run(*item.value), item.value->type);
    output << '\n';
    if (isInteractive)
      output.flush();
  }
  output.flush();
}

void Runner::report(Failure failure) {
  // As in compiled code, to lose the output is the earlier event.
  try {
    if (*options.output)
      options.output->flush();
  } catch (const Failure &earlier) {
    failure = earlier;
  } catch (const OutputClosed &) { // NOLINT(bugprone-empty-catch)
  }
  std::string line = sources.location(failure.span.value_or(current)) +
                     ": runtime error: " + failure.message + "\n";
  if (options.errors)
    *options.errors << line;
  else
    base::writeAll(STDERR_FILENO, line.data(), line.size());
}

} // namespace subsume::interpreter
