// The loop of a session: lines are gathered into entries, and an entry is a
// command or goes to the definitions.

#include "driver/repl/Repl.h"

#include "driver/Console.h"
#include "driver/Files.h"
#include "driver/Reader.h"
#include "driver/repl/Definitions.h"
#include "driver/repl/Terminal.h"
#include "frontend/Lexer.h"
#include "ir/core/Builtins.h"
#include "support/Interrupt.h"
#include "typecheck/Calculi.h"

#include <fmt/core.h>
#include <unistd.h>
#include <utility>

namespace subsume::driver {
namespace {

constexpr std::string_view commands[] = {":calculus", ":help", ":load", ":quit",
                                         ":type"};

constexpr std::string_view help =
    R"(Enter a declaration, such as `def x = 1` or `ask Int <: Top`, or an expression.
An unfinished entry goes on over the next lines; an empty line ends it.

  :type EXPR        the type of an expression, without running it
  :load FILE        take a file's definitions, and its calculus
  :calculus         list the calculi
  :calculus NAME    start again in another calculus
  :{ ... :}         one entry of several lines
  :help             this text
  :quit             leave, as Ctrl-D does

Tab completes a name. Ctrl-C stops an entry, and keeps the definitions.
)";

/// How long piped input may take to show that an entry goes on.
constexpr int lookaheadMilliseconds = 20;

std::string trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  return std::string(text.substr(0, text.find_last_not_of(" \t\n") + 1));
}

enum class Readiness : uint8_t { Whole, MayGoOn, Unfinished };

Readiness readiness(const std::string &entry) {
  Sources scratch;
  syntax::File parsed = parseEntry(scratch, scratch.add("", entry));
  if (parsed.unfinished)
    return Readiness::Unfinished;
  // A `fun` is whole after each of its equations, and more usually follow.
  return !parsed.decls.empty() && parsed.decls.back()->is<syntax::FunDecl>()
             ? Readiness::MayGoOn
             : Readiness::Whole;
}

/// Whether a line is laid out as the rest of an entry.
bool continuesEntry(std::string_view next) {
  if (next.starts_with(' ') || next.starts_with('\t') || next.starts_with('|'))
    return true;
  return next.starts_with("and ") || next.starts_with("and\n");
}

void untilInterrupted(const std::function<void()> &body) {
  try {
    body();
  } catch (const Interrupted &) {
    writeError("\ninterrupted\n");
  }
}

class Repl {
public:
  explicit Repl(const Options &options) : definitions(options) {
    if (isatty(STDIN_FILENO) && isatty(STDOUT_FILENO))
      terminal.emplace([this] { return vocabulary(); });
  }

  void load(const std::string &path, bool calculusIsFixed) {
    if (definitions.load(path, calculusIsFixed))
      inform(fmt::format("Loaded {}, in calculus `{}`.\n", showPath(path),
                         definitions.calculus()));
  }

  void run() {
    inform("Subsume. `:help` lists the commands.\n");
    while (!ended && !outputIsClosed())
      if (std::optional<std::string> entry = readEntry())
        reportingFailures([&] {
          untilInterrupted([&] { perform(*entry); });
          return Success;
        });
  }

private:
  void inform(std::string_view text) {
    if (terminal)
      writeOutput(text);
  }

  std::optional<std::string> readLine(bool first) {
    if (held)
      return std::exchange(held, std::nullopt);
    if (!terminal)
      return pipe.line();
    const std::string &name = definitions.calculus();
    return terminal->readLine(first ? name + "> "
                                    : std::string(name.size(), ' ') + "| ");
  }

  std::optional<std::string> readEntry() {
    takeInterrupt();
    std::optional<std::string> entry = readLine(true);
    if (!entry) {
      ended = !terminal || !takeInterrupt();
      return std::nullopt;
    }
    // One that came while we waited for a pipe was not meant for this entry.
    takeInterrupt();
    if (trimmed(*entry) == ":{")
      return readBlock();
    if (trimmed(*entry).starts_with(':'))
      return entry;
    for (;;) {
      bool laidOut =
          !terminal && continuesEntry(pipe.pending(lookaheadMilliseconds));
      Readiness state = laidOut ? Readiness::Unfinished : readiness(*entry);
      if (state == Readiness::Whole)
        return entry;
      std::optional<std::string> line = readLine(false);
      if (!line || (terminal && line->empty()))
        return takeInterrupt() ? std::nullopt : entry;
      if (line->starts_with(':') ||
          (state == Readiness::MayGoOn && !continuesEntry(*line + "\n"))) {
        held = line;
        return entry;
      }
      *entry += "\n" + *line;
    }
  }

  std::optional<std::string> readBlock() {
    std::string entry;
    for (std::optional<std::string> line;
         (line = readLine(false)) && trimmed(*line) != ":}";)
      entry += *line + "\n";
    return takeInterrupt() ? std::nullopt : std::optional(entry);
  }

  void perform(const std::string &entry) {
    std::string line = trimmed(entry);
    if (line.starts_with(':')) {
      size_t end = std::min(line.find_first_of(" \t"), line.size());
      return command(line.substr(0, end), trimmed(line.substr(end)));
    }
    // So that a whole file may be pasted or piped.
    Sources scratch;
    FileId id = scratch.add("", entry);
    std::string_view text = scratch.file(id).text();
    Lexer lexer(id, text);
    if (lexer.next().kind != TokenKind::Calculus)
      return definitions.enter(entry);
    Token name = lexer.next();
    chooseCalculus(name.symbol.str());
    definitions.enter(std::string(text.substr(name.span.end)));
  }

  void command(const std::string &word, const std::string &argument) {
    auto abbreviates = [&](std::string_view name) {
      return word.size() > 1 && name.starts_with(word);
    };
    if (abbreviates(":type"))
      definitions.showType(argument);
    else if (abbreviates(":load"))
      load(unquotedPath(argument), false);
    else if (abbreviates(":calculus"))
      chooseCalculus(argument);
    else if (abbreviates(":help") || word == ":?")
      writeOutput(help);
    else if (abbreviates(":quit"))
      ended = true;
    else
      throw UsageError(fmt::format("there is no command {}; `:help` lists them",
                                   backquoted(word)));
  }

  static std::string unquotedPath(const std::string &argument) {
    if (argument.empty() || argument == "-")
      throw UsageError("`:load` takes the path of a file");
    bool quoted = argument.size() > 1 && argument.front() == '"' &&
                  argument.back() == '"';
    return quoted ? argument.substr(1, argument.size() - 2) : argument;
  }

  void chooseCalculus(const std::string &name) {
    if (name.empty()) {
      for (const Calculus &calculus : calculi())
        writeOutput(
            fmt::format("{} {:<11} {}: {}\n",
                        calculus.name == definitions.calculus() ? '*' : ' ',
                        calculus.name, calculus.author, calculus.summary));
    } else if (!findCalculus(name)) {
      throw UsageError(fmt::format(
          "there is no calculus {}; `:calculus` lists them", backquoted(name)));
    } else if (name != definitions.calculus()) {
      if (!definitions.names().empty())
        inform("The earlier definitions are forgotten.\n");
      definitions.restart(name);
    }
  }

  std::vector<std::string> vocabulary() const {
    std::vector<std::string> words = definitions.names();
    words.insert(words.end(), std::begin(commands), std::end(commands));
    words.insert(words.end(),
                 {"Int", "Real", "Bool", "String", "Unit", "Top", "Bot"});
    for (TokenKind kind : reservedWords())
      words.emplace_back(spelling(kind));
    for (const Calculus &calculus : calculi())
      words.emplace_back(calculus.name);
    for (const core::Builtin &builtin : core::builtins())
      words.emplace_back(builtin.name);
    return words;
  }

  Definitions definitions;
  std::optional<Terminal> terminal;
  Reader pipe;
  /// A line that turned out to start the next entry.
  std::optional<std::string> held;
  bool ended = false;
};

} // namespace

int replCommand(const std::string &path, const Options &options) {
  catchInterrupts();
  Repl repl(options);
  if (!path.empty())
    untilInterrupted([&] { repl.load(path, !options.check.calculus.empty()); });
  repl.run();
  return Success;
}

} // namespace subsume::driver
