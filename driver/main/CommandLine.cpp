#include "driver/main/CommandLine.h"

#include "driver/Console.h"
#include "driver/bench/Bench.h"
#include "driver/commands/Commands.h"
#include "driver/lsp/Server.h"
#include "driver/repl/Repl.h"
#include "typecheck/Calculi.h"

#include <CLI/CLI.hpp>
#include <charconv>
#include <fmt/core.h>

namespace subsume::driver {
namespace {

template <typename Value>
using Choices = std::vector<std::pair<std::string_view, Value>>;

/// The value that the user names with `word`, as the value of `what`.
template <typename Value>
Value choose(std::string_view what, const std::string &word,
             const Choices<Value> &choices) {
  std::string names;
  for (const auto &[name, value] : choices) {
    if (name == word)
      return value;
    names += fmt::format("{}{}", names.empty() ? "" : ", ", name);
  }
  throw UsageError(
      fmt::format("{} is one of {}; not {}", what, names, backquoted(word)));
}

template <typename Target, typename Value>
CLI::Option *addChoice(CLI::App &command, const std::string &name,
                       Target &target, Choices<Value> choices,
                       const std::string &help) {
  auto set = [&target, name,
              choices = std::move(choices)](const std::string &word) {
    target = choose(name, word, choices);
  };
  return command.add_option_function<std::string>(name, set, help);
}

uint64_t parseFuel(const std::string &word) {
  uint64_t steps = 0;
  const char *end = word.data() + word.size();
  auto [stop, error] = std::from_chars(word.data(), end, steps);
  if (error != std::errc() || stop != end)
    throw UsageError("--fuel is a whole number of steps; not " +
                     backquoted(word));
  return steps;
}

/// CLI11 reads `[a,b]` as two words, `{}` as none and `++` as the end of a
/// command. A last character that no real word can hold keeps them whole.
void shield(std::string &word) {
  if (word.starts_with('[') || word == "{}" || word == "++")
    word += '\0';
}

std::string unshielded(const std::string &word) {
  return word.substr(0, word.find('\0'));
}

class CommandLine {
public:
  CommandLine() {
    app.set_version_flag("--version", "subsume " SUBSUME_VERSION,
                         "Print the version");
    app.option_defaults()->multi_option_policy(
        CLI::MultiOptionPolicy::TakeLast);
    app.require_subcommand(0, 1);
    addColor(app);
    addCheck();
    addRun();
    addBuild();
    addEmit();
    addBench();
    addCompare();
    addExamples();
    addRepl();
    addLsp();
    app.footer(R"(Examples:
  subsume examples                               list the bundled programs
  subsume examples iso/records | subsume run -   run one of them
  subsume compare 'mu a. Top -> a <: mu a. Int -> Int -> a'
  subsume build program.sub -o program
  subsume run --help                             the options of one command

Exit status: 0 success, 1 the program is rejected, 2 usage or environment,
3 run-time error, 70 a bug in Subsume.)");
  }

  int run(Words words) {
    if (words.empty()) {
      writeError(app.help());
      return Misuse;
    }
    refuseUnknownCommand(words[0]);
    auto separator = std::find(words.begin(), words.end(), "--");
    if (separator != words.end() &&
        (words[0] == "run" || words[0] == "bench")) {
      afterSeparator.assign(separator + 1, words.end());
      words.erase(separator, words.end());
    }
    std::for_each(words.begin(), words.end(), shield);
    for (CLI::App *command : app.get_subcommands(nullptr))
      for (CLI::Option *option : command->get_options())
        option->transform(unshielded);
    std::reverse(words.begin(), words.end());
    try {
      app.parse(words);
    } catch (const CLI::Success &request) {
      std::ostringstream text;
      app.exit(request, text);
      writeOutput(text.str());
      return Success;
    } catch (const CLI::ParseError &error) {
      std::vector<CLI::App *> named = app.get_subcommands();
      throw UsageError(
          fmt::format("{}; see `subsume {}--help`", error.what(),
                      named.empty() ? "" : named[0]->get_name() + " "));
    }
    if (!action)
      throw UsageError("name a command; see `subsume --help`");
    return action();
  }

private:
  void refuseUnknownCommand(const std::string &word) {
    std::vector<std::string_view> names;
    for (const CLI::App *command : app.get_subcommands(nullptr))
      names.emplace_back(command->get_name());
    if (word.starts_with('-') ||
        std::find(names.begin(), names.end(), word) != names.end())
      return;
    std::string advice = "see `subsume --help`";
    if (auto near = nearestName(word, names))
      advice = fmt::format("did you mean `{}`?", *near);
    else if (word.ends_with(".sub"))
      advice = "to run a file, write `subsume run FILE`";
    throw UsageError(
        fmt::format("there is no command {}; {}", backquoted(word), advice));
  }

  CLI::App &addCommand(const std::string &name, const std::string &summary,
                       const std::string &examples, std::function<int()> body) {
    CLI::App &command = *app.add_subcommand(name, summary);
    command.footer("Examples:\n" + examples);
    command.callback([this, body = std::move(body)] { action = body; });
    addColor(command);
    return command;
  }

  void addColor(CLI::App &command) {
    addChoice(command, "--color", options.color,
              Choices<Color>{{"auto", Color::Auto},
                             {"always", Color::Always},
                             {"never", Color::Never}},
              "auto (default), always or never")
        ->type_name("WHEN");
  }

  void addClaimOptions(CLI::App &command) {
    Choices<std::string_view> names;
    for (const Calculus &calculus : calculi())
      names.emplace_back(calculus.name, calculus.name);
    addChoice(command, "--calculus", options.check.calculus, names,
              "Use this calculus, whatever the file says")
        ->type_name("NAME");
    command
        .add_option("--subtyping", options.check.subtyping,
                    "The algorithm that decides claims")
        ->type_name("NAME");
    command
        .add_option_function<std::string>(
            "--fuel",
            [this](const std::string &word) {
              options.check.fuel = parseFuel(word);
            },
            "The steps that an undecidable question may take")
        ->type_name("STEPS");
  }

  void addCheckOptions(CLI::App &command) {
    addClaimOptions(command);
    addChoice(command, "--coercions", options.check.coercions,
              Choices<CoercionMode>{{"erased", CoercionMode::Erased},
                                    {"explicit", CoercionMode::Explicit},
                                    {"naive", CoercionMode::Naive}},
              "erased (default), explicit or naive")
        ->type_name("MODE");
    command.add_flag("--verify", options.verify,
                     "Re-check every derivation, and the IR after each pass");
  }

  void addLevel(CLI::App &command) {
    addChoice(command, "-O", options.level,
              Choices<int>{{"0", 0}, {"1", 1}, {"2", 2}, {"3", 3}},
              "How hard to optimise: -O0 to -O3 (default -O2)")
        ->type_name("LEVEL");
  }

  void addCompileOptions(CLI::App &command) {
    command.add_option("FILE", path, "The program, or - for standard input")
        ->required()
        ->type_name("");
    addCheckOptions(command);
    addLevel(command);
    command.add_flag(
        "--stats", options.stats,
        "Have the program report coercions applied and memory used");
  }

  CLI::Option *addList(CLI::App &command, const std::string &name,
                       Words &target, const std::string &help) {
    return command.add_option(name, target, help)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
        ->type_name("");
  }

  void addJson(CLI::App &command) {
    command.add_flag("--json", options.json,
                     "Print results and diagnostics as JSON");
  }

  void addCheck() {
    CLI::App &command = addCommand(
        "check", "Typecheck, and print the answers to `ask`",
        "  subsume check a.sub b.sub\n"
        "  subsume check --explain a.sub\n"
        "  subsume check --explain=latex a.sub > proofs.tex",
        [this] {
          if (!explanation.empty())
            options.explanation = choose<Explanation>(
                "--explain", explanation,
                {{"text", Explanation::Text}, {"latex", Explanation::Latex}});
          return checkCommand(paths, options);
        });
    addList(command, "FILE", paths, "The programs, or - for standard input")
        ->required();
    addCheckOptions(command);
    addJson(command);
    command.add_flag("--explain{text}", explanation,
                     "Print each claim's derivation; =latex for proof trees");
  }

  void addRun() {
    CLI::App &command =
        addCommand("run", "Check, compile in memory and run",
                   "  subsume run program.sub 30\n"
                   "  subsume run --coercions explicit --stats program.sub\n"
                   "  subsume run program.sub -- --for-the-program",
                   [this] {
                     arguments.insert(arguments.end(), afterSeparator.begin(),
                                      afterSeparator.end());
                     return runCommand(path, arguments, options);
                   });
    addCompileOptions(command);
    addList(command, "ARG", arguments,
            "The program's arguments, as is all after --");
    command.add_flag("--interpret", options.interpret,
                     "Use the reference interpreter");
  }

  void addBuild() {
    CLI::App &command =
        addCommand("build", "Write a native executable",
                   "  subsume build program.sub && ./program\n"
                   "  subsume build program.sub --coercions explicit -o slower",
                   [this] { return buildCommand(path, output, options); });
    addCompileOptions(command);
    command
        .add_option("-o,--output", output,
                    "The executable (default: FILE's name without .sub)")
        ->type_name("OUT");
  }

  void addEmit() {
    CLI::App &command =
        addCommand("emit", "Print a stage of the compiler",
                   "  subsume emit core program.sub\n"
                   "  subsume emit ir --coercions naive program.sub",
                   [this] { return emitCommand(stage, path, options); });
    addChoice(command, "STAGE", stage,
              Choices<Stage>{{"core", Stage::Core},
                             {"ir", Stage::Ir},
                             {"llvm", Stage::Llvm},
                             {"asm", Stage::Assembly}},
              "core (typed, with coercions), ir, llvm or asm")
        ->required()
        ->type_name("");
    addCompileOptions(command);
  }

  void addBench() {
    CLI::App &command =
        addCommand("bench", "Compare the time and memory of the coercion modes",
                   "  subsume bench a.sub b.sub --plot bars.svg -- 100000\n"
                   "  subsume bench a.sub --sweep 1000,2000,4000 --csv",
                   [this] {
                     bench.arguments = afterSeparator;
                     return benchCommand(paths, bench, options);
                   });
    auto addParsed = [&](const std::string &name, auto &target, auto parse,
                         const std::string &help) {
      return command.add_option_function<std::string>(
          name,
          [&target, parse](const std::string &word) { target = parse(word); },
          help);
    };
    addList(command, "FILE", paths, "The programs; their arguments follow --")
        ->required();
    addParsed("--runs", bench.runs, parseRuns,
              "The timed runs of each mode (default 5)")
        ->type_name("N");
    addParsed("--timeout", bench.timeout, parseTimeout,
              "Give up on a mode whose run takes longer (default 60)")
        ->type_name("SECONDS");
    addParsed("--sweep", bench.sizes, parseSizes,
              "Measure with each of these as the first argument")
        ->type_name("N,N,...");
    command.add_option("--input", bench.input, "The programs' standard input")
        ->type_name("FILE");
    addJson(command);
    command.add_flag("--csv", bench.csv, "Print the results as CSV")
        ->excludes("--json");
    command.add_option("--plot", bench.plot, "Also draw the times")
        ->type_name("FILE.svg");
    addClaimOptions(command);
    addLevel(command);
  }

  void addCompare() {
    CLI::App &command = addCommand(
        "compare", "Ask every calculus and algorithm about one claim",
        "  subsume compare 'mu a. Top -> a <: mu a. Int -> Int -> a'\n"
        "  subsume compare --json 'forall X <: Top. X <: forall X <: Int. X'",
        [this] { return compareCommand(subject, options); });
    command
        .add_option("CLAIM", subject, "Such as 'S <: T' or 'S == T', in quotes")
        ->required()
        ->type_name("");
    addClaimOptions(command);
    command.get_option("--calculus")->description("Ask only this calculus");
    command.get_option("--subtyping")->description("Ask only this algorithm");
    addJson(command);
  }

  void addExamples() {
    CLI::App &command =
        addCommand("examples", "List the bundled examples, or print one",
                   "  subsume examples sized\n"
                   "  subsume examples sized/sorting | subsume run -",
                   [this] { return examplesCommand(subject); });
    command
        .add_option("NAME", subject,
                    "An example to print, or a calculus to list")
        ->type_name("");
  }

  void addRepl() {
    CLI::App &command =
        addCommand("repl", "Start an interactive session",
                   "  subsume repl --calculus fmeet\n"
                   "  subsume repl program.sub",
                   [this] { return replCommand(path, options); });
    command.add_option("FILE", path, "A program whose definitions to load")
        ->type_name("");
    addClaimOptions(command);
  }

  void addLsp() {
    CLI::App &command = addCommand(
        "lsp", "Serve an editor on standard input and output",
        "  Tell the editor to start `subsume lsp` for files that end in .sub.",
        [this] { return lspCommand(options); });
    addClaimOptions(command);
    command.add_flag("--stdio")->description(
        "Accepted because some editors pass it");
  }

  CLI::App app{
      "Subsume checks and compiles typed lambda calculi with subtyping.",
      "subsume"};
  std::function<int()> action;

  Options options;
  BenchOptions bench;
  Stage stage = Stage::Core;
  std::string path, output, subject, explanation;
  Words paths, arguments, afterSeparator;
};

} // namespace

int runCommandLine(std::vector<std::string> words) {
  return CommandLine().run(std::move(words));
}

} // namespace subsume::driver
