#include "typecheck/shared/Namesakes.h"

#include "ir/core/TypePrinter.h"

#include <cctype>
#include <map>
#include <unordered_set>
#include <utility>
#include <variant>

namespace subsume {
namespace {

/// How much of a huge type is searched. One declaration may draw any number of
/// warnings, and those show only the top of a type.
constexpr size_t partsForAnError = 10'000, partsForAWarning = 200;

bool isInName(char c) {
  auto byte = static_cast<unsigned char>(c);
  return std::isalnum(byte) || c == '_' || c == '\'' || byte >= 0x80;
}

/// Whether `name` stands twice between backquotes.
bool repeats(std::string_view message, std::string_view name) {
  size_t count = 0, start = 0;
  bool isQuoted = false;
  for (size_t i = 0; i < message.size(); ++i) {
    if (isInName(message[i]))
      continue;
    count += isQuoted && message.substr(start, i - start) == name ? 1 : 0;
    isQuoted = isQuoted != (message[i] == '`');
    start = i + 1;
  }
  return count > 1;
}

using Meaning = std::variant<TypeId, std::pair<TypeKind, uint32_t>>;

/// A name that a type prints with, and what it stands for there.
struct Use {
  std::string name;
  /// An abbreviation stands for one type only at the same arguments.
  std::vector<TypeId> arguments;
  Meaning meaning;
};

std::optional<Use> useAtHeadOf(const TypeStore &types, TypeId type) {
  TypeKind kind = types.kind(type);
  if (const Spelling *spelling = types.spellingOf(type))
    return Use{spelling->name.str(),
               {spelling->arguments.begin(), spelling->arguments.end()},
               type};
  // The same datatype or recursive name, whatever it is applied to.
  Meaning meaning = std::pair(kind, types.payload(type));
  if (kind == TypeKind::Named)
    return Use{types.recursiveNameOf(type).name.str(), {}, meaning};
  if (kind == TypeKind::Data)
    return Use{types.datatypeOf(type).name.str(), {}, meaning};
  if (kind == TypeKind::Variable || type <= unitType)
    return Use{showType(types, type), {}, type};
  return std::nullopt;
}

/// The types that a mismatch may go on to from `type`.
std::vector<TypeId> partsOf(const TypeStore &types, TypeId type,
                            size_t mostParts) {
  TypeList operands = types.operands(type);
  // A stage has a name space of its own.
  operands = operands.first(types.is(type, TypeKind::Staged)
                                ? 1
                                : std::min(operands.size(), mostParts));
  std::vector<TypeId> parts(operands.begin(), operands.end());
  if (types.is(type, TypeKind::Named))
    parts.push_back(types.recursiveNameOf(type).body);
  if (types.is(type, TypeKind::Variable) &&
      types.variableOf(type).bound != topType)
    parts.push_back(types.variableOf(type).bound);
  return parts;
}

std::optional<std::string> noteFor(const TypeStore &types,
                                   std::string_view message,
                                   std::vector<TypeId> parts,
                                   size_t mostParts) {
  if (message.find(bothWritten("")) != std::string_view::npos)
    return std::nullopt;
  std::unordered_set<TypeId> seen(parts.begin(), parts.end());
  std::map<std::pair<std::string, std::vector<TypeId>>, Meaning> meanings;
  for (size_t i = 0; i < parts.size(); ++i) {
    std::optional<Use> use = useAtHeadOf(types, parts[i]);
    if (use && !use->name.empty()) {
      auto first =
          meanings.try_emplace({use->name, use->arguments}, use->meaning);
      if (first.first->second != use->meaning && repeats(message, use->name))
        return bothWritten(backquoted(use->name));
    }
    if (parts.size() < mostParts)
      for (TypeId part : partsOf(types, parts[i], mostParts))
        if (seen.insert(part).second)
          parts.push_back(part);
  }
  return std::nullopt;
}

} // namespace

std::string bothWritten(std::string_view text) {
  return "two different types are both written " + std::string(text);
}

void Namesakes::explain(std::vector<std::string> &lines) {
  std::string message;
  for (const std::string &line : lines)
    message += line + '\n';
  if (std::optional<std::string> note = noteFor(
          types, message, std::exchange(mentioned, {}), partsForAnError))
    lines.push_back(std::move(*note));
}

void Namesakes::explain(Diagnostic &diagnostic) {
  std::string message = diagnostic.message;
  for (const Note &note : diagnostic.notes)
    message += '\n' + note.message;
  bool isError = diagnostic.severity == Severity::Error;
  if (std::optional<std::string> note =
          noteFor(types, message, std::exchange(mentioned, {}),
                  isError ? partsForAnError : partsForAWarning))
    diagnostic.notes.push_back({std::move(*note)});
}

} // namespace subsume
