#include "driver/repl/Terminal.h"

#include "base/WholeFile.h"
#include "driver/Console.h"
#include "source/Decode.h"

#include <algorithm>
#include <clocale>
#include <fcntl.h>
#include <filesystem>
#include <histedit.h>
#include <unistd.h>

namespace subsume::driver {
namespace {

constexpr int historyLength = 1000;

bool isInWord(char byte) {
  return std::isalnum(static_cast<unsigned char>(byte)) || byte == '_' ||
         byte == '\'' || (byte & 0x80) != 0;
}

/// libedit takes only the characters of its locale, and source is UTF-8.
void chooseUtf8Locale() {
  if (!std::setlocale(LC_CTYPE, "") || MB_CUR_MAX == 1)
    std::setlocale(LC_CTYPE, "C.UTF-8");
}

/// libedit reads and writes by itself, and gives up if it would have to wait.
class Blocking {
public:
  explicit Blocking(int descriptor)
      : descriptor(descriptor), flags(fcntl(descriptor, F_GETFL)) {
    fcntl(descriptor, F_SETFL, flags & ~O_NONBLOCK);
  }
  Blocking(const Blocking &) = delete;
  Blocking &operator=(const Blocking &) = delete;
  ~Blocking() { fcntl(descriptor, F_SETFL, flags); }

private:
  int descriptor, flags;
};

} // namespace

Terminal::Terminal(Vocabulary vocabulary) : vocabulary(std::move(vocabulary)) {
  chooseUtf8Locale();
  editor = el_init("subsume", stdin, stdout, stderr);
  lines = history_init();
  if (!editor || !lines)
    throw UsageError("cannot set up the terminal");

  HistEvent event;
  history(lines, &event, H_SETSIZE, historyLength);
  history(lines, &event, H_SETUNIQUE, 1);
  if (const char *home = std::getenv("HOME")) {
    historyPath = std::string(home) + "/.subsume_history";
    // A file that holds anything but a history is not ours to overwrite.
    std::error_code missing;
    if (history(lines, &event, H_LOAD, historyPath.c_str()) < 0 &&
        !std::filesystem::is_empty(historyPath, missing) && !missing)
      historyPath.clear();
  }

  el_set(editor, EL_CLIENTDATA, this);
  el_set(editor, EL_EDITOR, "emacs");
  el_set(editor, EL_SIGNAL, 1);
  el_set(editor, EL_HIST, history, lines);
  el_set(
      editor, EL_PROMPT,
      +[](EditLine *asking) { return of(asking).prompt.data(); });
  el_set(
      editor, EL_ADDFN, "complete", "Complete a name",
      +[](EditLine *asking, int key) { return of(asking).complete(key); });
  el_set(editor, EL_BIND, "^I", "complete", nullptr);
  el_set(editor, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_set(editor, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
  el_set(editor, EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
  el_source(editor, nullptr);
}

Terminal::~Terminal() {
  el_end(editor);
  history_end(lines);
}

Terminal &Terminal::of(editline *editor) {
  void *self = nullptr;
  el_get(editor, EL_CLIENTDATA, &self);
  return *static_cast<Terminal *>(self);
}

std::optional<std::string> Terminal::readLine(std::string shownPrompt) {
  prompt = std::move(shownPrompt);
  Blocking input(STDIN_FILENO), output(STDOUT_FILENO);
  int length = 0;
  const char *typed = el_gets(editor, &length);
  if (!typed) {
    writeOutput("\n");
    return std::nullopt;
  }
  std::string line = typed;
  if (line.ends_with('\n'))
    line.pop_back();
  if (!line.empty()) {
    HistEvent event;
    history(lines, &event, H_ENTER, line.c_str());
    if (!historyPath.empty())
      saveHistory();
  }
  return line;
}

/// A session goes on without its history, so a failure is not reported.
void Terminal::saveHistory() const {
  // libedit writes only to a real file, and does not tell if a write fails.
  FILE *draft = std::tmpfile();
  if (!draft)
    return;
  HistEvent event;
  if (history(lines, &event, H_SAVE_FP, draft) >= 0 &&
      std::fflush(draft) == 0 && !std::ferror(draft)) {
    std::string text(std::ftell(draft), '\0');
    if (pread(fileno(draft), text.data(), text.size(), 0) == std::ssize(text))
      base::writeWholeFile(historyPath.c_str(), text.data(), text.size(), 0600);
  }
  std::fclose(draft);
}

unsigned char Terminal::complete(int key) {
  const LineInfo *info = el_line(editor);
  std::string_view line(info->buffer, info->cursor);
  if (line.starts_with(":l") && line.find(' ') != std::string_view::npos)
    return _el_fn_complete(editor, key);

  size_t start = line.size();
  while (start > 0 &&
         (isInWord(line[start - 1]) || (start == 1 && line[0] == ':')))
    --start;
  std::string_view prefix = line.substr(start);
  if (prefix.empty()) {
    el_insertstr(editor, "  ");
    return CC_REFRESH;
  }

  std::vector<std::string> words = vocabulary();
  std::erase_if(words, [&](const std::string &word) {
    return !word.starts_with(prefix);
  });
  std::sort(words.begin(), words.end());
  words.erase(std::unique(words.begin(), words.end()), words.end());
  if (words.empty())
    return CC_ERROR;

  const std::string &first = words.front();
  size_t shared = std::mismatch(first.begin(), first.end(),
                                words.back().begin(), words.back().end())
                      .first -
                  first.begin();
  while (isContinuationByte(first[shared]))
    --shared;
  if (words.size() == 1 || shared > prefix.size()) {
    std::string rest = first.substr(prefix.size(), shared - prefix.size());
    el_insertstr(editor, (words.size() == 1 ? rest + " " : rest).c_str());
    return CC_REFRESH;
  }
  std::string list = "\n";
  for (const std::string &word : words)
    list += word + "  ";
  writeOutput(list + "\n");
  return CC_REDISPLAY;
}

} // namespace subsume::driver
