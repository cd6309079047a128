#include "ir/interpret/Interpret.h"

#include "ir/interpret/Machine.h"
#include "ir/interpret/ShowValue.h"
#include "runtime/Memory.h"
#include "support/DeepStack.h"

#include <cerrno>
#include <cstring>
#include <iostream>
#include <unistd.h>

namespace subsume {

using namespace interpreter;

namespace {

constexpr int runtimeErrorStatus = 3;

/// The reader of the output has gone, which is no error.
struct OutputClosed {};

void setLimits(InterpretOptions &options) {
  if (options.stackLimit && options.heapLimit)
    return;
  for (const char *name : {"SUBSUME_STACK", "SUBSUME_HEAP"})
    if (const char *text = std::getenv(name);
        text && *text && runtime::parseSize(text) == 0)
      throw Failure{std::string(name) + " must be a size, such as 512M or 2G"};
  runtime::Limits limits = runtime::readLimits();
  options.stackLimit = options.stackLimit.value_or(limits.stack);
  options.heapLimit = options.heapLimit.value_or(limits.heap);
}

void requireWritten(const std::ostream &output) {
  if (output)
    return;
  if (errno == EPIPE)
    throw OutputClosed();
  throw Failure{std::string("cannot write to standard output: ") +
                std::strerror(errno)};
}

/// Keeps `current` at the declaration that is running.
void runItems(core::Program &program, InterpretOptions &options,
              Span &current) {
  std::ostream &output = *options.output;
  bool isInteractive = &output == &std::cout && isatty(STDOUT_FILENO) != 0;
  setLimits(options);
  Machine machine(program, options);
  for (const core::Item &item : program.items) {
    current = item.span;
    if (item.kind != core::ItemKind::Print) {
      machine.define(item);
      continue;
    }
    showValue(output, program, machine.run(*item.value), item.value->type);
    output << '\n';
    requireWritten(isInteractive ? output.flush() : output);
  }
  requireWritten(output.flush());
}

} // namespace

int interpret(core::Program &program, const Sources &sources,
              const InterpretOptions &options) {
  InterpretOptions settled = options;
  settled.input = options.input ? options.input : &std::cin;
  settled.output = options.output ? options.output : &std::cout;
  settled.errors = options.errors ? options.errors : &std::cerr;

  Span current = program.items.empty() ? Span() : program.items[0].span;
  Failure failure;
  try {
    runItems(program, settled, current);
    return 0;
  } catch (const OutputClosed &) {
    return 0;
  } catch (const StepsExhausted &) {
    return outOfSteps;
  } catch (const Failure &thrown) {
    failure = thrown;
  } catch (const StackExhausted &) {
    failure = {"stack overflow"};
  } catch (const std::bad_alloc &) {
    failure = {"out of memory"};
  }
  settled.output->flush();
  *settled.errors << sources.location(failure.span.value_or(current))
                  << ": runtime error: " << failure.message << '\n';
  return runtimeErrorStatus;
}

} // namespace subsume
