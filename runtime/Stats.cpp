#include "runtime/Stats.h"

#include "base/Descriptors.h"
#include "base/WholeFile.h"
#include "runtime/Heap.h"
#include "runtime/Process.h"

#include <algorithm>
#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <unistd.h>

namespace subsume::runtime {

using namespace base;

namespace {

constexpr size_t sitesShown = 10;

struct SiteCount {
  const char *label;
  uint64_t count;
};

struct Report {
  HeapStats heap;
  uint64_t coercions = 0;
  SiteCount *sites; ///< those that ran, most used first
  size_t siteCount = 0;
};

Report gather() {
  const Program &program = *process.program;
  Report report = {.heap = heapStats(),
                   .sites = static_cast<SiteCount *>(
                       calloc(program.counterCount + 1, sizeof(SiteCount)))};
  if (!report.sites)
    failOutOfMemory();
  const char *label = program.counterLabels;
  for (size_t n = 0; n < program.counterCount; ++n) {
    report.coercions += program.counters[n];
    if (program.counters[n] != 0)
      report.sites[report.siteCount++] = {label, program.counters[n]};
    label += strlen(label) + 1;
  }
  std::sort(report.sites, report.sites + report.siteCount,
            [](const SiteCount &a, const SiteCount &b) {
              return a.count != b.count ? a.count > b.count : a.label < b.label;
            });
  return report;
}

void writeText(FILE *file, const Report &report) {
  fprintf(file, "coercions applied: %" PRIu64 "\n", report.coercions);
  for (size_t n = 0; n < std::min(report.siteCount, sitesShown); ++n)
    fprintf(file, "  %12" PRIu64 "  %s\n", report.sites[n].count,
            report.sites[n].label);
  if (report.siteCount > sitesShown)
    fprintf(file, "  and %zu more sites\n", report.siteCount - sitesShown);
  fprintf(file,
          "bytes allocated: %" PRIu64 "\ncollections: %" PRIu64 " (%" PRIu64
          " major)\npeak heap: %" PRIu64 " bytes\n",
          report.heap.bytesAllocated, report.heap.collections,
          report.heap.majorCollections, report.heap.peakBytes);
}

void writeJsonString(FILE *file, const char *text) {
  fputc('"', file);
  for (; *text; ++text) {
    auto byte = static_cast<unsigned char>(*text);
    if (byte < ' ' || byte == '"' || byte == '\\')
      fprintf(file, "\\u%04x", byte);
    else
      fputc(byte, file);
  }
  fputc('"', file);
}

void writeJson(FILE *file, const Report &report) {
  fprintf(file,
          "{\"coercions\": %" PRIu64 ", \"bytesAllocated\": %" PRIu64
          ", \"collections\": %" PRIu64 ", \"majorCollections\": %" PRIu64
          ", \"peakHeapBytes\": %" PRIu64
          ", \"peakResidentBytes\": %zu, \"sites\": [",
          report.coercions, report.heap.bytesAllocated, report.heap.collections,
          report.heap.majorCollections, report.heap.peakBytes,
          // Unlike getrusage, this leaves out the process that started us.
          bytesInStatus("VmHWM:"));
  for (size_t n = 0; n < report.siteCount; ++n) {
    fprintf(file, "%s{\"label\": ", n == 0 ? "" : ", ");
    writeJsonString(file, report.sites[n].label);
    fprintf(file, ", \"count\": %" PRIu64 "}", report.sites[n].count);
  }
  fputs("]}\n", file);
}

void save(const char *path, const char *text, size_t length) {
  const char *failure = "cannot write to SUBSUME_STATS_FILE: ";
  if (isSameFile(path, STDIN_FILENO) || isSameFile(path, "/proc/self/exe"))
    fail(failure, "it would overwrite the program or its input");
  // What the program has printed there must stay.
  int error =
      isSameFile(path, STDOUT_FILENO)   ? writeAll(STDOUT_FILENO, text, length)
      : isSameFile(path, STDERR_FILENO) ? writeAll(STDERR_FILENO, text, length)
                                        : writeWholeFile(path, text, length);
  if (error != 0)
    fail(failure, strerror(error));
}

} // namespace

void reportStats() {
  Report report = gather();
  const char *path = getenv("SUBSUME_STATS_FILE");
  bool isSaved = path && *path;
  char *text = nullptr;
  size_t length = 0;
  FILE *file = open_memstream(&text, &length);
  if (file)
    (isSaved ? writeJson : writeText)(file, report);
  if (!file || fclose(file) != 0)
    failOutOfMemory();
  if (isSaved)
    save(path, text, length);
  else
    writeAll(STDERR_FILENO, text, length);
  free(text);
  free(report.sites);
}

} // namespace subsume::runtime
