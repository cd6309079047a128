#include "ir/core/CoercionPrinter.h"

#include "ir/core/CorePrinter.h"

#include <fmt/core.h>
#include <utility>

namespace subsume::core {
namespace {

/// A part below this depth is named too, which keeps lines readable.
constexpr uint32_t maxInlineDepth = 24;
constexpr size_t typeWidth = 80;

bool bindsTypes(CoercionKind kind) {
  using enum CoercionKind;
  return kind == Generalize || kind == Repack || kind == Abstract ||
         kind == EvidenceFunction;
}

bool narrows(const Coercion &coercion) {
  return coercion.kind == CoercionKind::Data &&
         coercion.index == narrowingIndex;
}

} // namespace

void CoercionPrinter::countUse(CoercionId coercion) {
  std::vector<CoercionId> pending{coercion};
  while (!pending.empty()) {
    CoercionId next = pending.back();
    pending.pop_back();
    if (uses[next]++ > 0)
      continue;
    const Coercion &node = program.coercions[next];
    pending.insert(pending.end(), node.parts.begin(), node.parts.end());
    typeBinders.noteUse(node.source);
    typeBinders.noteUse(node.target);
    for (TypeId argument : node.typeArguments)
      if (bindsTypes(node.kind))
        typeBinders.noteBinder(argument);
      else
        typeBinders.noteUse(argument);
  }
}

bool CoercionPrinter::isNamed(CoercionId coercion) const {
  const Coercion &node = program.coercions[coercion];
  if (node.parts.empty())
    return false;
  return node.kind == CoercionKind::Alias || uses.at(coercion) > 1 ||
         depth > maxInlineDepth;
}

std::string_view relationOf(const Coercion &coercion) {
  return narrows(coercion) ? "narrowed to" : "<:";
}

std::string CoercionPrinter::show(CoercionId coercion, bool asAtom) {
  part(coercion, asAtom ? Precedence::Atom : Precedence::Sequence);
  return std::exchange(out, {});
}

std::optional<std::string> CoercionPrinter::nextDefinition() {
  if (undefined.empty())
    return std::nullopt;
  CoercionId id = undefined.front();
  undefined.pop_front();
  const Coercion &coercion = program.coercions[id];
  // The part stands apart from the binders of its variables.
  TypeBinders::Scope scope(typeBinders);
  typeBinders.reenter(coercion.source);
  typeBinders.reenter(coercion.target);
  out = fmt::format("{} : {} {} {} = ", names[id],
                    typeBinders.show(coercion.source, typeWidth),
                    relationOf(coercion),
                    typeBinders.show(coercion.target, typeWidth));
  node(coercion, Precedence::Sequence);
  return std::exchange(out, {});
}

std::string CoercionPrinter::evidenceName(EvidenceId evidence) const {
  return fmt::format("{}#{}", program.coercions[evidence].name.text(),
                     static_cast<uint32_t>(evidence));
}

std::string CoercionPrinter::freshName(Symbol own) {
  std::string stem = own.empty() ? "c" : own.str(), name;
  do {
    uint32_t count = ++nameCounts[stem];
    name = own.empty() || count > 1 ? fmt::format("{}{}", stem, count) : stem;
  } while (!takenNames.insert(name).second);
  return name;
}

void CoercionPrinter::part(CoercionId coercion, Precedence context) {
  if (!isNamed(coercion))
    return node(program.coercions[coercion], context);
  auto [entry, isNew] = names.try_emplace(coercion);
  if (isNew) {
    entry->second = freshName(program.coercions[coercion].name);
    undefined.push_back(coercion);
  }
  out += entry->second;
}

void CoercionPrinter::parts(CoercionList list, std::string_view separator,
                            Precedence context) {
  for (size_t i = 0; i < list.size(); ++i) {
    if (i > 0)
      out += separator;
    part(list[i], context);
  }
}

void CoercionPrinter::node(const Coercion &coercion, Precedence context) {
  Precedence own = Precedence::Atom;
  switch (coercion.kind) {
  case CoercionKind::Sequence:
    own = Precedence::Sequence;
    break;
  case CoercionKind::Arrow:
    own = Precedence::Arrow;
    break;
  case CoercionKind::Tuple:
    own = Precedence::Tuple;
    break;
  default:
    break;
  }
  if (own < context)
    out += '(';
  ++depth;
  form(coercion);
  --depth;
  if (own < context)
    out += ')';
}

void CoercionPrinter::typed(std::string_view keyword, TypeId type) {
  out += fmt::format("{}[{}]", keyword, typeBinders.show(type, typeWidth));
}

void CoercionPrinter::form(const Coercion &coercion) {
  using enum CoercionKind;
  auto call = [&](std::string_view keyword) {
    out += keyword;
    if (coercion.parts.empty())
      return;
    out += '(';
    parts(coercion.parts, ", ", Precedence::Sequence);
    out += ')';
  };
  auto variable = [&] {
    return evidenceName(static_cast<EvidenceId>(coercion.index));
  };
  switch (coercion.kind) {
  case Underived:
    return call("auto");
  case Identity:
    return typed("id", coercion.source);
  case Sequence:
  case Alias:
    return parts(coercion.parts, "; ", Precedence::Sequence);
  case ToTop:
    return typed("top", coercion.source);
  case FromBot:
    return typed("bot", coercion.target);
  case IntToReal:
    return call("real");
  case Fold:
    typed("fold", coercion.target);
    return call("");
  case Unfold:
    typed("unfold", coercion.source);
    return call("");
  case Arrow:
    part(coercion.parts[0], Precedence::Tuple);
    out += " -> ";
    return part(coercion.parts[1], Precedence::Arrow);
  case Tuple:
    return parts(coercion.parts, " * ", Precedence::Atom);
  case Record:
  case Variant:
    return members(coercion);
  case Data:
    return call(
        fmt::format("{}_{}_{}", narrows(coercion) ? "narrow" : "up",
                    program.types.datatypeOf(coercion.source).name.text(),
                    program.types.datatypeOf(coercion.target).name.text()));
  case Intersect:
    return call("both");
  case Select:
    return call(fmt::format("select{}", coercion.index + 1));
  case TopLike:
    return typed("toplike", coercion.target);
  case Hypothesis:
    return call(variable());
  case Generalize:
    return binder("gen", coercion);
  case Instantiate:
    out += "inst";
    for (TypeId argument : coercion.typeArguments)
      typed("", argument);
    return call("");
  case Repack:
    return binder("repack", coercion);
  case Distribute:
    typed("dist", coercion.source);
    return call("");
  case Abstract:
    return binder("abstract", coercion);
  case Supply:
    return call(fmt::format("supply {} ", variable()));
  case EvidenceFunction:
    return binder("each", coercion);
  case EvidenceCall:
    return call("call");
  case EvidenceTuple:
    return call("some");
  case EvidencePart:
    return call(fmt::format("part{}", coercion.index + 1));
  }
}

void CoercionPrinter::members(const Coercion &coercion) {
  const TypeStore &types = program.types;
  bool isRecord = coercion.kind == CoercionKind::Record;
  out += isRecord ? "record {" : "variant [";
  CoercionList rest = coercion.parts;
  const char *separator = "";
  for (TypeId member :
       types.operands(isRecord ? coercion.target : coercion.source)) {
    out += std::exchange(separator, isRecord ? ", " : " | ");
    out += types.label(member).text();
    size_t count = types.operands(member).size();
    if (count > 0)
      out += isRecord ? " = " : " ";
    parts(rest.first(count), " ",
          isRecord ? Precedence::Sequence : Precedence::Atom);
    rest = rest.subspan(count);
  }
  out += isRecord ? '}' : ']';
}

void CoercionPrinter::binder(std::string_view keyword,
                             const Coercion &coercion) {
  out += fmt::format("({}", keyword);
  TypeBinders::Scope scope(typeBinders);
  for (TypeId variable : coercion.typeArguments)
    out += " " + typeBinders.bind(variable);
  for (EvidenceId evidence : coercion.binds)
    out += " " + evidenceName(evidence);
  out += ". ";
  parts(coercion.parts, ", ", Precedence::Sequence);
  out += ')';
}

std::vector<std::string> showCoercion(const Program &program,
                                      CoercionId coercion, size_t maxLines) {
  constexpr size_t maxLineLength = 600;
  CoercionPrinter printer(program);
  printer.countUse(coercion);
  std::vector<std::string> lines{printer.show(coercion)};
  size_t hidden = 0;
  while (std::optional<std::string> line = printer.nextDefinition()) {
    if (lines.size() < maxLines)
      lines.push_back(std::move(*line));
    else
      ++hidden;
  }
  for (std::string &line : lines)
    if (size_t cut = line.find(' ', maxLineLength); cut != std::string::npos)
      line.replace(cut, std::string::npos, " ...");
  if (hidden > 0)
    lines.push_back(fmt::format("... and {} more parts", hidden));
  return lines;
}

} // namespace subsume::core
