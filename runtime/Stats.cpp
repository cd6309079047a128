#include "runtime/Stats.h"

#include "runtime/Heap.h"
#include "runtime/Process.h"

#include <algorithm>
#include <cerrno>
#include <cinttypes>
#include <cstdio>
#include <cstdlib>

namespace subsume::runtime {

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

/// Unlike getrusage, this does not count the process that started this one.
size_t peakResidentBytes() {
  FILE *status = fopen("/proc/self/status", "re");
  if (!status)
    return 0;
  const char key[] = "VmHWM:";
  size_t kibibytes = 0;
  for (char line[256]; fgets(line, sizeof line, status);)
    if (strncmp(line, key, strlen(key)) == 0)
      kibibytes = strtoull(line + strlen(key), nullptr, 10);
  fclose(status);
  return kibibytes * kibibyte;
}

void writeJson(FILE *file, const Report &report) {
  fprintf(file,
          "{\"coercions\": %" PRIu64 ", \"bytesAllocated\": %" PRIu64
          ", \"collections\": %" PRIu64 ", \"majorCollections\": %" PRIu64
          ", \"peakHeapBytes\": %" PRIu64
          ", \"peakResidentBytes\": %zu, \"sites\": [",
          report.coercions, report.heap.bytesAllocated, report.heap.collections,
          report.heap.majorCollections, report.heap.peakBytes,
          peakResidentBytes());
  for (size_t n = 0; n < report.siteCount; ++n) {
    fprintf(file, "%s{\"label\": ", n == 0 ? "" : ", ");
    writeJsonString(file, report.sites[n].label);
    fprintf(file, ", \"count\": %" PRIu64 "}", report.sites[n].count);
  }
  fputs("]}\n", file);
}

} // namespace

void reportStats() {
  Report report = gather();
  const char *path = getenv("SUBSUME_STATS_FILE");
  if (path && *path) {
    FILE *file = fopen(path, "we");
    if (file)
      writeJson(file, report);
    if (!file || fclose(file) != 0)
      fail("cannot write to SUBSUME_STATS_FILE: ", strerror(errno));
  } else {
    writeText(stderr, report);
  }
  free(report.sites);
}

} // namespace subsume::runtime
