// Line editing, history and completion, from libedit.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

struct editline;
struct history;

namespace subsume::driver {

class Terminal {
public:
  /// Gives every word that the session knows.
  using Vocabulary = std::function<std::vector<std::string>()>;

  explicit Terminal(Vocabulary vocabulary);
  Terminal(const Terminal &) = delete;
  Terminal &operator=(const Terminal &) = delete;
  ~Terminal();

  /// Nothing at the end of the input, or after Ctrl-C.
  std::optional<std::string> readLine(std::string shownPrompt);

private:
  static Terminal &of(editline *editor);
  void saveHistory() const;
  unsigned char complete(int key);

  Vocabulary vocabulary;
  std::string prompt;
  std::string historyPath;
  editline *editor;
  struct history *lines;
};

} // namespace subsume::driver
