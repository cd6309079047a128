#include "backend/RuntimeFunctions.h"

#include "runtime/Interface.h"

namespace subsume::backend {

std::span<const RuntimeFunction> runtimeFunctions() {
#define SUBSUME_ENTRY(name) {#name, reinterpret_cast<uintptr_t>(&runtime::name)}
  static const RuntimeFunction functions[] = {
      SUBSUME_ENTRY(subsumeRun),         SUBSUME_ENTRY(subsumeCollect),
      SUBSUME_ENTRY(subsumeBlankBlock),  SUBSUME_ENTRY(subsumeConcat),
      SUBSUME_ENTRY(subsumeSubstring),   SUBSUME_ENTRY(subsumeShowInt),
      SUBSUME_ENTRY(subsumeShowReal),    SUBSUME_ENTRY(subsumeArgString),
      SUBSUME_ENTRY(subsumeEscape),      SUBSUME_ENTRY(subsumeLeave),
      SUBSUME_ENTRY(subsumeRemember),    SUBSUME_ENTRY(subsumeCompare),
      SUBSUME_ENTRY(subsumeParseInt),    SUBSUME_ENTRY(subsumeArgInt),
      SUBSUME_ENTRY(subsumeInput),       SUBSUME_ENTRY(subsumePrintString),
      SUBSUME_ENTRY(subsumePrintQuoted), SUBSUME_ENTRY(subsumePrintInt),
      SUBSUME_ENTRY(subsumePrintReal),
  };
#undef SUBSUME_ENTRY
  return functions;
}

} // namespace subsume::backend
