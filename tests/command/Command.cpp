#include "tests/command/Command.h"

#include "support/InternalError.h"

#include <cstdio>
#include <iterator>
#include <memory>
#include <sstream>
#include <vector>

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace subsume {

Outcome subsumeOn(const std::string &source, const std::string &arguments) {
  using File = std::unique_ptr<FILE, int (*)(FILE *)>;
  File input(std::tmpfile(), std::fclose), output(std::tmpfile(), std::fclose);
  invariant(input && output, "cannot make a temporary file");
  std::fwrite(source.data(), 1, source.size(), input.get());
  invariant(std::fseek(input.get(), 0, SEEK_SET) == 0, "cannot rewind a file");

  std::istringstream line("subsume " + arguments + " -");
  std::vector<std::string> words(std::istream_iterator<std::string>(line), {});
  std::vector<char *> argv(words.size() + 1);
  for (size_t i = 0; i < words.size(); ++i)
    argv[i] = words[i].data();

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, fileno(input.get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&files, fileno(output.get()), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&files, fileno(output.get()), STDERR_FILENO);
  pid_t child = 0;
  int error = posix_spawn(&child, SUBSUME_EXECUTABLE, &files, nullptr,
                          argv.data(), environ);
  posix_spawn_file_actions_destroy(&files);
  int status = 0;
  invariant(error == 0 && waitpid(child, &status, 0) == child,
            "cannot run subsume");

  Outcome outcome{WIFEXITED(status) ? WEXITSTATUS(status) : -1, {}};
  invariant(std::fseek(output.get(), 0, SEEK_SET) == 0, "cannot rewind a file");
  for (int byte = 0; (byte = std::fgetc(output.get())) != EOF;)
    outcome.text += static_cast<char>(byte);
  return outcome;
}

} // namespace subsume
