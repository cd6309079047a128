#include "base/Allowance.h"

#include <algorithm>
#include <cctype>
#include <climits>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <sys/resource.h>
#include <unistd.h>

namespace subsume::base {

namespace {

/// The lines of a file, which has none if it cannot be read.
class Lines {
public:
  Lines(const char *folder, const char *name) {
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX)
      file = fopen(path, "re");
  }
  Lines(const Lines &) = delete;
  Lines &operator=(const Lines &) = delete;
  ~Lines() {
    free(line);
    if (file)
      fclose(file);
  }

  /// Without its end, and good until the next call. Null after the last.
  char *next() {
    if (!file || getline(&line, &capacity, file) < 0)
      return nullptr;
    line[strcspn(line, "\n")] = '\0';
    return line;
  }

private:
  FILE *file = nullptr;
  char *line = nullptr;
  size_t capacity = 0;
};

/// The number after `key` at the start of a line, or SIZE_MAX.
size_t numberIn(const char *folder, const char *name, const char *key = "") {
  Lines lines(folder, name);
  while (const char *line = lines.next())
    if (strncmp(line, key, strlen(key)) == 0) {
      line += strlen(key);
      line += strspn(line, " \t");
      if (isdigit(static_cast<unsigned char>(*line)))
        return strtoull(line, nullptr, 10);
    }
  return SIZE_MAX;
}

/// Takes the next field off `rest`. Past the last, it is empty.
char *takeField(char *&rest, char separator) {
  char *field = rest;
  rest = strchrnul(rest, separator);
  if (*rest)
    *rest++ = '\0';
  return field;
}

bool listsMemory(char *controllers) {
  while (*controllers)
    if (strcmp(takeField(controllers, ','), "memory") == 0)
      return true;
  return false;
}

/// In a path of mountinfo, a space is `\040`.
char *unescaped(char *path) {
  char *to = path;
  for (const char *from = path; *from; ++to) {
    bool isEscape = *from == '\\' && strspn(from + 1, "01234567") >= 3;
    *to = isEscape ? static_cast<char>((from[1] & 7) << 6 | (from[2] & 7) << 3 |
                                       (from[3] & 7))
                   : *from;
    from += isEscape ? 4 : 1;
  }
  *to = '\0';
  return path;
}

enum class Version : uint8_t { One, Two };

/// A line of /proc/self/mountinfo: "ID PARENT DEVICE GROUP POINT OPTIONS ... -
/// TYPE SOURCE CONTROLLERS". GROUP is the one that is seen at POINT.
struct Mount {
  explicit Mount(char *line) {
    for (int skipped = 0; skipped < 3; ++skipped)
      takeField(line, ' ');
    group = unescaped(takeField(line, ' '));
    point = unescaped(takeField(line, ' '));
    while (*line && strcmp(takeField(line, ' '), "-") != 0)
      ;
    type = takeField(line, ' ');
    takeField(line, ' ');
    hasMemory = listsMemory(line);
  }

  bool limitsMemory(Version version) const {
    return version == Version::Two ? strcmp(type, "cgroup2") == 0
                                   : strcmp(type, "cgroup") == 0 && hasMemory;
  }

  /// The path from POINT to the folder of `inner`, or null if it has none here.
  const char *pathTo(const char *inner) const {
    size_t length = strcmp(group, "/") == 0 ? 0 : strlen(group);
    if (strncmp(inner, group, length) != 0)
      return nullptr;
    const char *rest = inner + length;
    bool leaves = strcmp(rest, "/..") == 0 || strncmp(rest, "/../", 4) == 0;
    return (*rest == '/' || !*rest) && !leaves ? rest : nullptr;
  }

  const char *group, *point, *type;
  bool hasMemory;
};

/// Of the folder `root``point``path`, and of those above it up to `point`.
size_t leastLimit(const char *root, const char *point, const char *path,
                  Version version) {
  char folder[PATH_MAX];
  if (snprintf(folder, sizeof folder, "%s%s%s", root, point, path) >= PATH_MAX)
    return SIZE_MAX;
  // Version 1 also tells of the ancestors that a container cannot see.
  size_t least = version == Version::One ? numberIn(folder, "memory.stat",
                                                    "hierarchical_memory_limit")
                                         : SIZE_MAX;
  const char *name =
      version == Version::One ? "memory.limit_in_bytes" : "memory.max";
  for (char *below = folder + strlen(root) + strlen(point);;) {
    least = std::min(least, numberIn(folder, name));
    char *slash = strrchr(below, '/');
    if (!slash)
      return least;
    *slash = '\0';
  }
}

size_t limitOfGroup(const char *root, const char *group, Version version) {
  Lines mounts(root, "proc/self/mountinfo");
  size_t least = SIZE_MAX;
  while (char *line = mounts.next())
    if (Mount mount(line); mount.limitsMemory(version))
      if (const char *path = mount.pathTo(group))
        least = std::min(least, leastLimit(root, mount.point, path, version));
  return least;
}

size_t ulimitOf(int resource) {
  rlimit limit{};
  bool isSet =
      getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return isSet ? limit.rlim_cur : SIZE_MAX;
}

size_t leftOf(int resource, const char *usageKey) {
  size_t limit = ulimitOf(resource);
  return limit == SIZE_MAX ? limit
                           : limit - std::min(limit, bytesInStatus(usageKey));
}

} // namespace

Allowance readAllowance() {
  size_t installed = sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
  return {.memory = std::min(installed, controlGroupLimit()),
          .addressSpace = leftOf(RLIMIT_AS, "VmSize:"),
          .data = leftOf(RLIMIT_DATA, "VmData:")};
}

size_t controlGroupLimit(const char *root) {
  // Each line is "ID:CONTROLLERS:GROUP", and version 2 lists no controller.
  Lines groups(root, "proc/self/cgroup");
  char *line = groups.next();
  if (!line)
    return numberIn(root, "sys/fs/cgroup/memory.max");
  size_t least = SIZE_MAX;
  for (; line; line = groups.next()) {
    takeField(line, ':');
    char *controllers = takeField(line, ':');
    Version version = *controllers ? Version::One : Version::Two;
    if (version == Version::Two || listsMemory(controllers))
      least = std::min(least, limitOfGroup(root, line, version));
  }
  return least;
}

size_t tightestUlimit() {
  return std::min(ulimitOf(RLIMIT_AS), ulimitOf(RLIMIT_DATA));
}

const char *ulimitAdvice() {
  size_t space = ulimitOf(RLIMIT_AS), data = ulimitOf(RLIMIT_DATA);
  return data < space       ? " (`ulimit -d` sets the limit)"
         : space < SIZE_MAX ? " (`ulimit -v` sets the limit)"
                            : "";
}

size_t bytesInStatus(const char *key) {
  size_t kibibytes = numberIn("/proc/self", "status", key);
  return kibibytes == SIZE_MAX ? 0 : kibibytes * kibibyte;
}

} // namespace subsume::base
