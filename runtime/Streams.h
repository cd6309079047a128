// Standard input, and buffered standard output.
#pragma once

namespace subsume::runtime {

void openStreams();
void closeStreams();
/// A closed pipe ends the process quietly; any other failure is an error.
void flushOutput();

} // namespace subsume::runtime
