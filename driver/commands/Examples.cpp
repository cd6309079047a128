// `subsume examples`. An example is described by its opening comment, which
// names the document and the section.

#include "driver/Bundle.h"
#include "driver/Console.h"
#include "driver/commands/Commands.h"
#include "typecheck/Calculi.h"

#include <fmt/core.h>

namespace subsume::driver {
namespace {

constexpr std::string_view folder = "examples/";
constexpr std::string_view extension = ".sub";

struct Example {
  /// Such as `iso/records`.
  std::string_view name;
  std::string_view text;

  std::string_view calculus() const { return name.substr(0, name.find('/')); }
  std::string_view shortName() const { return name.substr(name.find('/') + 1); }
};

std::vector<Example> examples() {
  std::vector<Example> all;
  for (auto [path, text] : bundledFiles())
    if (path.starts_with(folder)) {
      path.remove_prefix(folder.size());
      path.remove_suffix(extension.size());
      all.push_back({path, text});
    }
  return all;
}

/// Not the stop of `ch. 3` or of `mu a. T`.
bool endsSentence(const std::string &text, size_t stop) {
  return !std::isdigit(static_cast<unsigned char>(text[stop + 2])) &&
         stop > 2 &&
         (text[stop - 2] != ' ' ||
          !std::isalpha(static_cast<unsigned char>(text[stop - 1])));
}

/// The first sentence of the opening comment, cut at a space to fit `width`.
std::string description(std::string_view text, size_t width) {
  std::string comment;
  for (; text.starts_with("-- "); text.remove_prefix(text.find('\n') + 1))
    comment += std::string(text.substr(3, text.find('\n') - 3)) + ' ';
  for (size_t stop = comment.find(". "); stop != std::string::npos;
       stop = comment.find(". ", stop + 1))
    if (stop < width && endsSentence(comment, stop))
      return comment.substr(0, stop + 1);
  return comment.substr(0, comment.rfind(' ', width - 4)) + " ...";
}

std::string listing(std::string_view onlyCalculus) {
  std::vector<Example> all = examples();
  std::string text;
  std::string_view author;
  for (const Calculus &calculus : calculi()) {
    if (!onlyCalculus.empty() && calculus.name != onlyCalculus)
      continue;
    if (calculus.author != author)
      text += fmt::format("{}\n\n", author = calculus.author);
    text += fmt::format("  {}: {}\n", calculus.name, calculus.summary);
    for (const Example &example : all)
      if (example.calculus() == calculus.name)
        text += fmt::format("    {:<32} {}\n", example.name,
                            description(example.text, 100));
    text += '\n';
  }
  return text + "To read one:  subsume examples NAME\n"
                "To run one:   subsume examples NAME | subsume run -\n";
}

[[noreturn]] void rejectUnknown(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Example &example : examples())
    names.insert(names.end(), {example.name, example.shortName()});
  std::optional<std::string_view> near = nearestName(name, names);
  throw UsageError(fmt::format("there is no example {}; {}", backquoted(name),
                               near ? "did you mean " + backquoted(*near) + "?"
                                    : "`subsume examples` lists them"));
}

} // namespace

int examplesCommand(const std::string &name) {
  if (name.empty() || findCalculus(name)) {
    writeOutput(listing(name));
    return Success;
  }
  std::string_view wanted = name;
  if (wanted.starts_with(folder))
    wanted.remove_prefix(folder.size());
  if (wanted.ends_with(extension))
    wanted.remove_suffix(extension.size());

  std::vector<Example> matches = examples();
  std::erase_if(matches, [&](const Example &example) {
    return example.name != wanted && example.shortName() != wanted;
  });
  if (matches.empty())
    rejectUnknown(wanted);
  if (matches.size() > 1) {
    std::string choices;
    for (const Example &example : matches)
      choices += fmt::format(" {}", example.name);
    throw UsageError(
        fmt::format("several examples are named {}; choose one of:{}",
                    backquoted(wanted), choices));
  }
  writeOutput(matches[0].text);
  return Success;
}

} // namespace subsume::driver
