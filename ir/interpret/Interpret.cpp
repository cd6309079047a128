#include "ir/interpret/Interpret.h"

#include "ir/interpret/Runner.h"

namespace subsume {

int interpret(core::Program &program, const Sources &sources,
              const InterpretOptions &options) {
  return interpreter::Runner(program, sources, options).run(program.items);
}

} // namespace subsume
