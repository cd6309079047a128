#include "driver/repl/Interrupt.h"

#include "driver/Console.h"

#include <csignal>
#include <cstring>
#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

namespace subsume::driver {

static volatile std::sig_atomic_t interrupted = 0;

void catchInterrupts() {
  // Without SA_RESTART, so that a wait for input or for a child ends.
  struct sigaction action{};
  action.sa_handler = [](int) { interrupted = 1; };
  sigaction(SIGINT, &action, nullptr);
}

bool takeInterrupt() {
  bool was = interrupted != 0;
  interrupted = 0;
  return was;
}

bool succeedsApart(const std::function<int()> &body) {
  if (interrupted)
    return false;
  pid_t child = fork();
  if (child < 0)
    throw UsageError(
        fmt::format("cannot start a process: {}", std::strerror(errno)));
  if (child == 0) {
    std::signal(SIGINT, SIG_DFL);
    _exit(interrupted ? EXIT_FAILURE : reportingFailures(body));
  }

  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR)
    kill(child, SIGINT);
  if (interrupted)
    writeError("\ninterrupted\n");
  else if (WIFSIGNALED(status))
    writeError(fmt::format("the entry was stopped: {}\n",
                           strsignal(WTERMSIG(status))));
  return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

} // namespace subsume::driver
