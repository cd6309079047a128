#include "driver/bench/Workbench.h"

#include "driver/Files.h"
#include "driver/Options.h"
#include "support/Child.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstring>
#include <elf.h>
#include <fmt/core.h>
#include <fstream>
#include <sstream>
#include <sys/resource.h>
#include <sys/wait.h>
#include <thread>
#include <unistd.h>

namespace subsume::driver::bench {

namespace {

enum File : uint8_t { Output, Errors, Statistics, FirstExecutable };
constexpr std::array endingSignals = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

// The signal handler reads these.
std::string folder;
std::array<std::string, FirstExecutable + Workbench::executableCount> files;
std::atomic<pid_t> running = 0;

void removeFolder() {
  for (const std::string &file : files)
    unlink(file.c_str());
  rmdir(folder.c_str());
}

void endBySignal(int signal) {
  if (pid_t child = running)
    kill(child, SIGKILL);
  removeFolder();
  std::signal(signal, SIG_DFL);
  raise(signal);
}

/// Leaves alone a signal that is ignored.
void handleSignals(void (*handler)(int)) {
  for (int signal : endingSignals)
    if (std::signal(signal, handler) == SIG_IGN)
      std::signal(signal, SIG_IGN);
}

std::string contentsOf(const std::string &path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return std::move(bytes).str();
}

pid_t spawn(const std::vector<std::string> &command, const std::string &input) {
  pid_t child = startChild({.command = command,
                            .input = input,
                            .output = files[Output],
                            .errors = files[Errors]});
  if (int error = errno; child < 0)
    throw UsageError(fmt::format(
        "cannot run a program in {}: {}; TMPDIR names another folder",
        showPath(folder), std::strerror(error)));
  return child;
}

double secondsOf(timeval time) {
  return static_cast<double>(time.tv_sec) +
         static_cast<double>(time.tv_usec) / 1e6;
}

std::string describeFailure(int status) {
  if (WIFSIGNALED(status))
    return fmt::format("ended by a signal: {}", strsignal(WTERMSIG(status)));
  if (WEXITSTATUS(status) == 0)
    return "";
  std::string errors = contentsOf(files[Errors]);
  errors.erase(errors.find_last_not_of('\n') + 1);
  return errors.empty() ? fmt::format("exit status {}", WEXITSTATUS(status))
                        : errors;
}

} // namespace

Workbench::Workbench() {
  const char *parent = std::getenv("TMPDIR");
  parent = parent && *parent ? parent : "/tmp";
  folder = fmt::format("{}/subsume-bench-XXXXXX", parent);
  if (!mkdtemp(folder.data()))
    throw UsageError(fmt::format("cannot make a temporary folder in {}: {}",
                                 showPath(parent), std::strerror(errno)));
  for (size_t n = 0; n < files.size(); ++n)
    files[n] = fmt::format("{}/{}", folder, n);
  handleSignals(endBySignal);
  [[maybe_unused]] static const int registered =
      std::at_quick_exit(removeFolder);
  // If the caller ignores SIGCHLD, children leave no times to wait for.
  std::signal(SIGCHLD, SIG_DFL);
  setenv("SUBSUME_STATS_FILE", files[Statistics].c_str(), 1);
}

Workbench::~Workbench() {
  removeFolder();
  handleSignals(SIG_DFL);
}

std::string Workbench::executable(size_t n) const {
  return files.at(FirstExecutable + n);
}

Run Workbench::run(const std::string &executable,
                   std::vector<std::string> arguments, const std::string &input,
                   double timeout) {
  using Seconds = std::chrono::duration<double>;
  arguments.insert(arguments.begin(), executable);
  auto start = std::chrono::steady_clock::now();
  pid_t child = running = spawn(arguments, input);
  Run result;
  int status = 0;
  rusage usage{};
  while (wait4(child, &status, WNOHANG, &usage) == 0) {
    Seconds elapsed = std::chrono::steady_clock::now() - start;
    if (elapsed.count() > timeout) {
      result.timedOut = true;
      kill(child, SIGKILL);
    }
    std::this_thread::sleep_for(
        std::clamp(elapsed / 8, Seconds(0.0005), Seconds(0.02)));
  }
  running = 0;
  if (result.timedOut)
    return result;
  result.failure = describeFailure(status);
  // A ratio needs a time that is not zero.
  result.seconds =
      std::max(secondsOf(usage.ru_utime) + secondsOf(usage.ru_stime), 1e-6);
  result.output = contentsOf(files[Output]);
  return result;
}

std::string Workbench::statistics() const {
  return contentsOf(files[Statistics]);
}

uint64_t codeSizeOf(const std::string &executable) {
  std::string bytes = contentsOf(executable);
  auto read = [&](auto &header, size_t offset) {
    return offset <= bytes.size() &&
           bytes.copy(reinterpret_cast<char *>(&header), sizeof header,
                      offset) == sizeof header;
  };
  Elf64_Ehdr file{};
  if (!bytes.starts_with(ELFMAG) || !read(file, 0))
    return bytes.size();
  uint64_t size = 0;
  for (size_t n = 0; n < file.e_shnum; ++n)
    if (Elf64_Shdr section{};
        read(section, file.e_shoff + n * file.e_shentsize) &&
        (section.sh_flags & SHF_EXECINSTR) != 0)
      size += section.sh_size;
  return size;
}

} // namespace subsume::driver::bench
