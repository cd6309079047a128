// Runs the system's C compiler as the linker. Everything is written in a
// scratch folder beside the output, and the finished file is renamed into
// place. Signals that end the compiler wait until that folder is gone.
#include "backend/Linker.h"

#include "backend/Backend.h"
#include "backend/RuntimeArchive.h"
#include "support/Child.h"

#include <fmt/core.h>

#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <sys/wait.h>
#include <unistd.h>

namespace subsume::backend {

namespace {

namespace fs = std::filesystem;

[[noreturn]] void cannotWrite(const std::string &path, const char *reason) {
  throw EnvironmentError(fmt::format("cannot write `{}`: {}", path, reason));
}

/// Holds back the signals that would end the process, until it is destroyed.
class HeldSignals {
public:
  HeldSignals() {
    sigemptyset(&held);
    for (int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ}) {
      struct sigaction action = {};
      sigaction(signal, nullptr, &action);
      if (action.sa_handler != SIG_IGN)
        sigaddset(&held, signal);
    }
    pthread_sigmask(SIG_BLOCK, &held, &previous);
  }
  HeldSignals(const HeldSignals &) = delete;
  HeldSignals &operator=(const HeldSignals &) = delete;
  ~HeldSignals() {
    // A file that is too large has been reported as a failed write.
    while (arrives(0))
      ;
    if (received != 0)
      raise(received);
    pthread_sigmask(SIG_SETMASK, &previous, nullptr);
  }

  /// Waits for that long at most.
  bool interrupted(long nanoseconds) {
    arrives(nanoseconds);
    return received != 0;
  }
  const sigset_t &originalMask() const { return previous; }

private:
  bool arrives(long nanoseconds) {
    timespec patience = {0, nanoseconds};
    int signal = sigtimedwait(&held, nullptr, &patience);
    if (signal > 0 && signal != SIGXFSZ)
      received = signal;
    return signal > 0;
  }

  sigset_t held{}, previous{};
  int received = 0;
};

class ScratchFolder {
public:
  ScratchFolder(const fs::path &parent, const std::string &output)
      : folder(parent / ".subsume-XXXXXX"), output(output) {
    if (!mkdtemp(folder.data()))
      cannotWrite(output, strerror(errno));
  }
  ScratchFolder(const ScratchFolder &) = delete;
  ScratchFolder &operator=(const ScratchFolder &) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(folder, ignored);
  }

  std::string path(const std::string &name) const {
    return folder + "/" + name;
  }

  std::string write(const std::string &name, std::string_view bytes) const {
    std::ofstream file(path(name), std::ios::binary);
    file << bytes;
    file.close();
    if (!file)
      cannotWrite(output, strerror(errno));
    return path(name);
  }

private:
  std::string folder;
  const std::string &output;
};

/// The file to replace, with symbolic links followed.
fs::path resolveOutput(const std::string &path) {
  std::error_code error;
  fs::path target = fs::absolute(path, error);
  if (!error)
    target = fs::weakly_canonical(target, error);
  if (error)
    cannotWrite(path, error.message().c_str());
  fs::file_status status = fs::status(target, error);
  if (fs::exists(status) && !fs::is_regular_file(status))
    cannotWrite(path, "it is not a regular file");
  return target;
}

/// $CC is the path of a program, or else a command of several words.
std::vector<std::string> linkerCommand() {
  const char *setting = getenv("CC");
  if (setting && strchr(setting, '/') && access(setting, X_OK) == 0)
    return {setting};
  std::vector<std::string> words;
  std::istringstream stream(setting ? setting : "");
  for (std::string word; stream >> word;)
    words.push_back(word);
  if (words.empty())
    words.emplace_back("cc");
  return words;
}

/// The linker gets a process group, so that its helpers can be stopped with it,
/// and keeps its own temporary files in the scratch folder.
pid_t spawn(const std::vector<std::string> &command,
            const ScratchFolder &scratch, const sigset_t &mask) {
  std::vector<std::string> environment = {"TMPDIR=" + scratch.path("")};
  for (char **entry = environ; *entry; ++entry)
    if (!std::string_view(*entry).starts_with("TMPDIR="))
      environment.emplace_back(*entry);
  std::string log = scratch.path("log");
  pid_t child = startChild({.command = command,
                            .environment = std::move(environment),
                            .input = "/dev/null",
                            .output = log,
                            .errors = log,
                            .signalMask = mask,
                            .leadsGroup = true});
  if (child < 0)
    throw EnvironmentError(
        fmt::format("cannot run the linker `{}`: {}; install a C compiler, or "
                    "name one in CC",
                    command[0], strerror(errno)));
  return child;
}

/// Whether the child succeeded.
bool await(pid_t child, HeldSignals &signals) {
  constexpr long millisecond = 1'000'000;
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    if (signals.interrupted(millisecond)) {
      kill(-child, SIGKILL);
      waitpid(child, &status, 0);
      throw EnvironmentError("interrupted");
    }
  }
  return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

std::string firstLineOf(const std::string &path) {
  constexpr size_t longest = 300;
  std::string line;
  std::ifstream file(path);
  std::getline(file, line);
  return line.empty() ? "it gave no reason" : line.substr(0, longest);
}

} // namespace

void link(const std::vector<std::string> &objects, const std::string &path) {
  fs::path target = resolveOutput(path);
  HeldSignals signals;
  ScratchFolder scratch(target.parent_path(), path);
  std::string linked = scratch.path("program");
  std::vector<std::string> command = linkerCommand();
  command.insert(command.end(), {"-o", linked, "-pthread"});
  for (size_t n = 0; n < objects.size(); ++n)
    command.push_back(scratch.write(fmt::format("{}.o", n), objects[n]));
  command.push_back(scratch.write("runtime.a", runtimeArchive()));
  if (!await(spawn(command, scratch, signals.originalMask()), signals) ||
      access(linked.c_str(), F_OK) != 0)
    throw EnvironmentError(fmt::format("the linker `{}` failed: {}", command[0],
                                       firstLineOf(scratch.path("log"))));
  if (rename(linked.c_str(), target.c_str()) != 0)
    cannotWrite(path, strerror(errno));
}

} // namespace subsume::backend
