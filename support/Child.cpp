// posix_spawn cannot tie a child to its parent, and after a fork the child's
// times would include discarding its copy of the compiler. So this is a vfork,
// in which the child shares our memory and makes only system calls.
#include "support/Child.h"

#include <cerrno>
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

namespace subsume {

namespace {

struct Launch {
  const Child &child;
  char *const *words, *const *environment;
  sigset_t mask;
  pid_t parent;
  /// Where the child leaves the cause of its failure.
  volatile int error = 0;
};

std::vector<char *> pointersTo(const std::vector<std::string> &strings) {
  std::vector<char *> pointers(strings.size() + 1);
  for (size_t n = 0; n < strings.size(); ++n)
    pointers[n] = const_cast<char *>(strings[n].c_str());
  return pointers;
}

bool redirect(int stream, const std::string &path, int flags) {
  int opened = open(path.c_str(), flags, 0600);
  return opened == stream ||
         (opened >= 0 && dup2(opened, stream) >= 0 && close(opened) == 0);
}

/// Our handlers may not run in the child.
void resetHandlers() {
  for (int signal = 1; signal < NSIG; ++signal)
    if (struct sigaction action{}; sigaction(signal, nullptr, &action) == 0 &&
                                   action.sa_handler != SIG_IGN &&
                                   action.sa_handler != SIG_DFL)
      std::signal(signal, SIG_DFL);
}

[[noreturn, gnu::noinline]] void becomeChild(Launch &launch) {
  constexpr int writing = O_WRONLY | O_CREAT | O_TRUNC | O_APPEND;
  const Child &child = launch.child;
  resetHandlers();
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() == launch.parent && (!child.leadsGroup || setpgid(0, 0) == 0) &&
      redirect(STDIN_FILENO, child.input, O_RDONLY) &&
      redirect(STDOUT_FILENO, child.output, writing) &&
      redirect(STDERR_FILENO, child.errors, writing) &&
      sigprocmask(SIG_SETMASK, &launch.mask, nullptr) == 0)
    execvpe(launch.words[0], launch.words, launch.environment);
  launch.error = errno;
  _exit(EXIT_FAILURE);
}

[[gnu::noinline]] pid_t start(Launch &launch) {
  pid_t id = vfork(); // NOLINT(bugprone-unsafe-functions)
  if (id == 0)
    becomeChild(launch);
  if (id < 0)
    launch.error = errno;
  return id;
}

} // namespace

pid_t startChild(const Child &child) {
  std::vector<char *> words = pointersTo(child.command), entries;
  if (child.environment)
    entries = pointersTo(*child.environment);
  sigset_t all, previous;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &previous);
  Launch launch{child, words.data(),
                child.environment ? entries.data() : environ,
                child.signalMask.value_or(previous), getpid()};
  pid_t id = start(launch);
  if (id > 0 && launch.error != 0)
    waitpid(id, nullptr, 0);
  pthread_sigmask(SIG_SETMASK, &previous, nullptr);
  errno = launch.error;
  return launch.error == 0 ? id : -1;
}

} // namespace subsume
