// An executable appears whole or not at all.
#include "backend/Backend.h"
#include "ir/optimize/Optimize.h"
#include "tests/harness/Catch.h"
#include "tests/native/Sketch.h"

#include <csignal>
#include <filesystem>
#include <fstream>
#include <unistd.h>

using namespace subsume;
using namespace subsume::code;
namespace fs = std::filesystem;

namespace {

/// A folder with an awkward name, which holds an older output.
struct Workshop {
  Workshop() {
    fs::create_directory(folder);
    std::ofstream(output) << "older";
  }
  Workshop(const Workshop &) = delete;
  Workshop &operator=(const Workshop &) = delete;
  ~Workshop() { fs::remove_all(folder); }

  static Outcome build(const fs::path &path, const Environment &environment) {
    Sketch sketch;
    sketch.print([](Builder &b) { return opaque(b, 0); });
    return inChild(
        [&] {
          optimize(sketch.module, {});
          backend::buildExecutable(sketch.module, {}, path);
          return 0;
        },
        environment);
  }

  Outcome buildWithLinker(const std::string &script) const {
    fs::path linker = folder / "linker";
    std::ofstream(linker) << "#!/bin/sh\necho partial > \"$2\"\n" << script;
    fs::permissions(linker, fs::perms::owner_all);
    Outcome outcome = build(output, {{"CC", linker}});
    fs::remove(linker);
    return outcome;
  }

  bool isUntouched() const {
    std::string contents;
    std::ifstream(output) >> contents;
    return contents == "older" &&
           std::distance(fs::directory_iterator(folder), {}) == 1;
  }

  fs::path folder = fs::temp_directory_path() /
                    ("it's a \"test\" " + std::to_string(getpid()));
  fs::path output = folder / "-o $out";
};

} // namespace

TEST_CASE_METHOD(Workshop, "an executable replaces the older file, and runs") {
  REQUIRE(build(output, {}).status == 0);
  CHECK(std::distance(fs::directory_iterator(folder), {}) == 1);
  Outcome outcome =
      inChild([&] { return execl(output.c_str(), "program", "42", nullptr); });
  CHECK(outcome.status == 0);
  CHECK(outcome.output == "42");
}

TEST_CASE_METHOD(Workshop, "a missing linker is the environment's fault") {
  Outcome outcome = build(output, {{"CC", ""}, {"PATH", folder}});
  CHECK(outcome.status == 2);
  CHECK(outcome.errors.starts_with("cannot run the linker `cc`"));
  CHECK(isUntouched());
}

TEST_CASE_METHOD(Workshop, "a linker that fails leaves nothing behind") {
  Outcome outcome = buildWithLinker("echo no room >&2; echo more; exit 1\n");
  CHECK(outcome.status == 2);
  CHECK(outcome.errors.ends_with("failed: no room"));
  CHECK(isUntouched());
}

TEST_CASE_METHOD(Workshop, "an interrupt while linking leaves nothing behind") {
  CHECK(buildWithLinker("kill -INT $PPID; sleep 60\n").status == 128 + SIGINT);
  CHECK(isUntouched());
}

TEST_CASE_METHOD(Workshop, "an output that cannot be written is refused") {
  for (const fs::path &path :
       {folder, folder / "missing" / "out", output / "out"}) {
    Outcome outcome = build(path, {});
    CHECK(outcome.status == 2);
    CHECK(outcome.errors.starts_with("cannot write `" + path.string()));
    CHECK(isUntouched());
  }
}
