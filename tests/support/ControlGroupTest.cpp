// The limit of a control group, read from mock /proc and /sys folders.
#include "base/Allowance.h"
#include "tests/harness/Catch.h"

#include <filesystem>
#include <fstream>
#include <unistd.h>

namespace fs = std::filesystem;

namespace {

const std::string unifiedMount =
    "25 1 8:1 / / rw shared:1 - ext4 /dev/sda1 rw\n"
    "30 25 0:26 / /sys/fs/cgroup rw shared:4 master:2 - cgroup2 cgroup2 rw\n";

struct MockSystem {
  MockSystem() { fs::create_directory(root); }
  MockSystem(const MockSystem &) = delete;
  MockSystem &operator=(const MockSystem &) = delete;
  ~MockSystem() { fs::remove_all(root); }

  void write(const std::string &name, const std::string &text) const {
    fs::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text;
  }
  void describe(const std::string &groups, const std::string &mounts) const {
    write("proc/self/cgroup", groups);
    write("proc/self/mountinfo", mounts);
  }
  size_t limit() const {
    return subsume::base::controlGroupLimit(root.c_str());
  }

  fs::path root =
      fs::temp_directory_path() / ("mock-system-" + std::to_string(getpid()));
};

} // namespace

TEST_CASE_METHOD(MockSystem, "version 2 gives the least limit up to the root") {
  describe("0::/a/b:1/c\n", unifiedMount);
  write("sys/fs/cgroup/a/b:1/c/memory.max", "max\n");
  write("sys/fs/cgroup/a/sibling/memory.max", "1\n");
  write("sys/fs/memory.max", "2\n");
  CHECK(limit() == SIZE_MAX);
  write("sys/fs/cgroup/a/b:1/c/memory.max", "5000\n");
  CHECK(limit() == 5000);
  write("sys/fs/cgroup/a/b:1/memory.max", "6000\n");
  CHECK(limit() == 5000);
  write("sys/fs/cgroup/a/memory.max", "4000\n");
  CHECK(limit() == 4000);
  write("sys/fs/cgroup/memory.max", "3000\n");
  CHECK(limit() == 3000);
}

TEST_CASE_METHOD(MockSystem, "version 1 is read where its memory is mounted") {
  describe("5:cpu:/other\n4:blkio,memory:/job/step\n0::/\n",
           "37 36 0:33 / /cg/cpu rw - cgroup cgroup rw,cpu\n"
           "40 36 0:36 / /cg/my\\040memory rw - cgroup none rw,blkio,memory\n"
           "46 36 0:42 / /cg/unified rw - cgroup2 cgroup2 rw\n");
  write("cg/cpu/job/step/memory.limit_in_bytes", "1\n");
  write("cg/my memory/other/memory.limit_in_bytes", "2\n");
  write("cg/my memory/job/step/memory.limit_in_bytes", "9223372036854771712\n");
  write("cg/my memory/job/memory.limit_in_bytes", "8589934592\n");
  CHECK(limit() == 8589934592);
  write("cg/my memory/job/step/memory.stat",
        "cache 3\nhierarchical_memory_limit 7000\n");
  CHECK(limit() == 7000);
}

TEST_CASE_METHOD(MockSystem, "a container mounts only its own group") {
  std::string mount = "9 8 0:3 /docker/ab /cg ro - cgroup cgroup rw,memory\n";
  write("cg/memory.limit_in_bytes", "5000\n");
  write("cg/inner/memory.limit_in_bytes", "4000\n");
  describe("4:memory:/docker/ab\n", mount);
  CHECK(limit() == 5000);
  describe("4:memory:/docker/ab/inner\n", mount);
  CHECK(limit() == 4000);
  describe("4:memory:/docker/abc\n", mount);
  CHECK(limit() == SIZE_MAX);
}

TEST_CASE_METHOD(MockSystem, "what cannot be understood sets no limit") {
  CHECK(limit() == SIZE_MAX);
  write("sys/fs/cgroup/memory.max", "3000\n");
  CHECK(limit() == 3000);
  describe("0::/../outside\n", unifiedMount);
  CHECK(limit() == SIZE_MAX);
  describe("0::/" + std::string(9000, 'x') + "\n", unifiedMount);
  CHECK(limit() == SIZE_MAX);
  describe("\n::\nnonsense", "\n1 2\n - cgroup\n\\0");
  CHECK(limit() == SIZE_MAX);
}
