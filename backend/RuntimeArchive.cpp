#include "backend/RuntimeArchive.h"

asm(".pushsection .rodata\n"
    "subsumeArchiveStart:\n"
    ".incbin \"" SUBSUME_RUNTIME_ARCHIVE "\"\n"
    "subsumeArchiveEnd:\n"
    ".popsection\n");

extern "C" [[gnu::visibility("hidden")]] const char subsumeArchiveStart[];
extern "C" [[gnu::visibility("hidden")]] const char subsumeArchiveEnd[];

namespace subsume::backend {

std::string_view runtimeArchive() {
  return {subsumeArchiveStart, subsumeArchiveEnd};
}

} // namespace subsume::backend
