// What generated code and the runtime know of each other.
//
// Generated code keeps the allocation pointer and the top of the shadow stack
// in registers. Around a call to a function below that may collect, it leaves
// them in the Program, and takes the allocation pointer back afterwards.
#pragma once

#include "runtime/Value.h"

namespace subsume::runtime {

/// While the allocation pointer is not above Program::limit, this many bytes
/// are free. One check thus covers a run of allocations, and needs no size.
constexpr size_t bytesPerHeapCheck = 2048;

enum class Failure : uint32_t {
  Overflow = 1,
  DivisionByZero,
  StringIndex,
  CyclicThunk ///< has no site of its own
};

/// Defined by the generated code, which thus reaches it without indirection.
/// Every member is one word. A site is an offset into `sites`.
struct Program {
  Value *allocation;
  Value *roots; ///< the first free slot of the shadow stack
  Value *limit;
  uintptr_t nurseryStart;
  uintptr_t nurseryBytes;
  uint64_t currentSite;
  /// To fail, code stores a Failure and a site here and traps. A call would
  /// cost every function that does arithmetic a stack frame.
  uint64_t failure;

  void (*entry)();
  const char *sites;
  Value *globals;
  uint64_t globalCount;
  uint64_t reportsStats;
  uint64_t *counters;
  const char *counterLabels; ///< each ends with a NUL
  uint64_t counterCount;
};

constexpr uint64_t encodeFailure(Failure failure, uint64_t site) {
  return site << 3 | static_cast<uint64_t>(failure);
}
constexpr Failure failureOf(uint64_t code) { return Failure(code & 7); }
constexpr uint64_t siteOf(uint64_t code) { return code >> 3; }

extern "C" {
/// The whole of `main`. Returns 0, or ends the process.
int subsumeRun(Program *program, int argc, char **argv);

// These may collect.
void subsumeCollect();
Value subsumeBlankBlock(Header header);
Value subsumeConcat(Value left, Value right);
/// The range has been checked.
Value subsumeSubstring(Value string, Value start, Value length);
Value subsumeShowInt(Value n);
Value subsumeShowReal(double real);
Value subsumeArgString(Value n, Value fallback);
/// Runs `body`, which uses the Program's registers as these functions do.
Value subsumeEscape(void (*body)(Value argument, Value token), Value argument);

// These do not.
[[noreturn]] Value subsumeLeave(Value token);
/// The write barrier: `value` is about to be stored outside the nursery.
void subsumeRemember(Value *slot, Value value);
Value subsumeCompare(Value left, Value right);
Value subsumeParseInt(Value string, Value fallback);
Value subsumeArgInt(Value n, Value fallback);
Value subsumeInput();
Value subsumePrintString(Value string);
Value subsumePrintQuoted(Value string);
Value subsumePrintInt(Value n);
Value subsumePrintReal(double real);
}

} // namespace subsume::runtime
