// An entry of a session costs no more for the entries before it. The measure is
// what it allocates, since to check or to evaluate anything again allocates.
#include "driver/repl/Definitions.h"
#include "tests/harness/Catch.h"
#include "typecheck/Calculi.h"

#include <fmt/core.h>
#include <unistd.h>

using namespace subsume;

namespace {

size_t allocatedBytes = 0;

/// Takes standard output and standard error for as long as it lives.
class Transcript {
public:
  Transcript() {
    std::fflush(nullptr);
    dup2(fileno(file), STDOUT_FILENO);
    dup2(fileno(file), STDERR_FILENO);
  }
  Transcript(const Transcript &) = delete;
  Transcript &operator=(const Transcript &) = delete;
  ~Transcript() {
    dup2(output, STDOUT_FILENO);
    dup2(errors, STDERR_FILENO);
    close(output);
    close(errors);
    std::fclose(file);
  }

  std::string take() {
    std::string text(lseek(fileno(file), 0, SEEK_CUR) - taken, '\0');
    taken += pread(fileno(file), text.data(), text.size(), taken);
    return text;
  }

private:
  FILE *file = std::tmpfile();
  int output = dup(STDOUT_FILENO), errors = dup(STDERR_FILENO);
  off_t taken = 0;
};

constexpr int rounds = 400, window = 50;

/// Enters `round` again and again, with {0} for its number and {1} for the one
/// before. Gives what the last printed.
std::string requireFlatCost(std::string_view calculus, const std::string &start,
                            std::string_view round) {
  std::vector<size_t> costs;
  std::string printed;
  {
    Transcript transcript;
    driver::Definitions session({.check = {.calculus = std::string(calculus)}});
    session.enter(start);
    for (int n = 1; n <= rounds; ++n) {
      size_t before = allocatedBytes;
      session.enter(fmt::format(fmt::runtime(round), n, n - 1));
      costs.push_back(allocatedBytes - before);
      printed = transcript.take();
    }
  }
  // The median leaves out the rounds in which a table doubles.
  auto medianFrom = [&](int first) {
    std::sort(costs.begin() + first, costs.begin() + first + window);
    return costs[first + window / 2];
  };
  INFO(calculus << ": " << round);
  size_t early = medianFrom(10), late = medianFrom(rounds - window);
  CHECK(early > 0);
  CHECK(late <= early + early / 10);
  return printed;
}

} // namespace

void *operator new(size_t size) {
  allocatedBytes += size;
  if (void *memory = std::malloc(size))
    return memory;
  throw std::bad_alloc();
}
void *operator new(size_t size, const std::nothrow_t &) noexcept {
  return std::malloc(size);
}
[[gnu::noinline]] void operator delete(void *memory) noexcept {
  std::free(memory);
}
[[gnu::noinline]] void operator delete(void *memory, size_t) noexcept {
  std::free(memory);
}

TEST_CASE("a chain of definitions, uses and errors has a flat cost") {
  for (const Calculus &calculus : calculi()) {
    std::string last = requireFlatCost(calculus.name, "def x0 = 0",
                                       "def x{0} = x{1} + 1\n"
                                       "def f{0} (n : Int) : Int = n + x{0}\n"
                                       "def wrong : Bool = x{0}\n"
                                       "print f{0} 1 % 0\n"
                                       "print f{0} 1");
    CHECK(last.ends_with("division by zero\n401\n"));
  }
}

TEST_CASE("so has a chain that depends on an assumption") {
  std::string last = requireFlatCost("fsub", "assume x0 : Int",
                                     "def x{0} = x{1} + 1\nprint x{0}");
  CHECK(last.find("`x400` depends on `x0`") != std::string::npos);
}

TEST_CASE("so has a normal form, also after a definition is taken back") {
  for (const char *calculus : {"fcc", "cs"})
    CHECK(requireFlatCost(calculus, "def x0 = 0",
                          "def x{0} = {0}\nfail type def x{0} = 1 + true\n"
                          "def wrong = div 1 0\nask normal x{0} + x{1}")
              .ends_with("\n799\n"));
}

TEST_CASE("so have functions that are extended") {
  std::string last =
      requireFlatCost("cs", "data Small = A\ndata Large extends Small = B",
                      "fun f{0} : Small -> Int | A => 0\nprint f{0} A\n"
                      "extend f{0} : Large -> Int | B => {0}\nprint f{0} B");
  CHECK(last.ends_with("\n400\n"));
}
