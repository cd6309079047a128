// Prints a type as a tree, and stops descending once the text is long enough,
// so the time is bounded by the width however large the type is.

#include "ir/core/TypePrinter.h"

#include "ir/core/FreeTypeNames.h"
#include "support/DeepStack.h"

#include <fmt/core.h>
#include <unordered_set>

namespace subsume {
namespace {

enum class Precedence : uint8_t { Arrow, Meet, Tuple, Application, Atom };

class TypePrinter {
public:
  TypePrinter(const TypeStore &types, const TypePrintOptions &options)
      : types(types), options(options), freeNames(types, options) {}

  std::string show(TypeId root) {
    do {
      out.clear();
      if (options.expandRoot)
        structure(root, Precedence::Arrow);
      else
        type(root, Precedence::Arrow);
    } while (freeNames.resolveClashes());
    return std::move(out);
  }

private:
  bool isFull() const { return out.size() > options.width; }

  std::string_view hint(TypeId binder, size_t which,
                        std::string_view byDefault) const {
    std::span<const Symbol> names = types.binderNames(binder);
    return which < names.size() ? names[which].text() : byDefault;
  }

  void bindName(std::vector<std::string> &names, std::string_view written) {
    std::string name(written);
    while (freeNames.isReserved(name) || (name != "_" && taken.contains(name)))
      name += '\'';
    freeNames.noteBinder(name);
    taken.insert(name);
    names.push_back(std::move(name));
  }

  void unbindNames(std::vector<std::string> &names, size_t count) {
    for (; count > 0; --count, names.pop_back())
      taken.erase(names.back());
  }

  void indexName(const std::vector<std::string> &names, uint32_t index) {
    if (index >= names.size()) {
      out += '_';
      return;
    }
    const std::string &name = names[names.size() - 1 - index];
    if (name == "_") // It may repeat only as long as nothing uses it.
      freeNames.noteCapture(name);
    out += name;
  }

  std::string_view uncaptured(std::string_view name) {
    if (!taken.empty() && taken.contains(std::string(name)))
      freeNames.noteCapture(name);
    return name;
  }

  std::string_view freeName(std::string_view name, TypeId part) {
    return uncaptured(freeNames.use(name, part));
  }

  template <typename Print>
  void parenthesized(Precedence own, Precedence context, Print print) {
    if (own < context)
      out += '(';
    print();
    if (own < context)
      out += ')';
  }

  void separated(TypeList parts, std::string_view separator,
                 Precedence context) {
    for (size_t i = 0; i < parts.size(); ++i) {
      if (i > 0)
        out += separator;
      if (i > 0 && isFull()) {
        out += "...";
        return;
      }
      type(parts[i], context);
    }
  }

  void applied(std::string_view name, TypeList arguments, Precedence context) {
    Precedence own =
        arguments.empty() ? Precedence::Atom : Precedence::Application;
    parenthesized(own, context, [&] {
      out += name;
      if (!arguments.empty())
        out += ' ';
      separated(arguments, " ", Precedence::Atom);
    });
  }

  void type(TypeId part, Precedence context) {
    checkStackDepth();
    Spelling spelling;
    if (options.abbreviate)
      spelling.name = options.abbreviate(part);
    else if (const Spelling *written = types.spellingOf(part))
      spelling = *written;
    if (!spelling.name.empty() && (!isFull() || spelling.arguments.empty()) &&
        freeNames.useAbbreviation(spelling, part))
      return applied(uncaptured(spelling.name.text()), spelling.arguments,
                     context);
    if (isFull() && !types.operands(part).empty())
      out += "...";
    else
      structure(part, context);
  }

  void structure(TypeId part, Precedence context);
  void muVariable(uint32_t index);
  std::string_view variableName(TypeId variable);
  void members(TypeId part);
  void anonymousName(TypeId part, Precedence context);
  void staged(TypeId part, Precedence context);
  void boundedQuantifier(TypeId part);
  bool package(TypeId part);
  void blockBinder(std::string_view keyword, TypeId binder, TypeId body);
  void block(TypeId part, TypeId binder);
  void propositions(TypeList list);

  const TypeStore &types;
  const TypePrintOptions &options;
  FreeTypeNames freeNames;
  std::string out;
  std::vector<std::string> muNames, boundNames;
  /// The names of the binders around the part at hand.
  std::unordered_set<std::string> taken;
  /// The anonymous names that are being spelled out, and their variables.
  std::vector<TypeId> openNames;
  std::vector<std::string> openNameVariables;
};

void TypePrinter::structure(TypeId part, Precedence context) {
  using enum TypeKind;
  static constexpr const char *atoms[] = {"Top",  "Bot",    "Int", "Real",
                                          "Bool", "String", "Unit"};
  TypeList parts = types.operands(part);
  auto loosest = [&](auto print) {
    parenthesized(Precedence::Arrow, context, print);
  };
  switch (types.kind(part)) {
  case Top:
  case Bot:
  case Int:
  case Real:
  case Bool:
  case String:
  case Unit:
    out += freeName(atoms[static_cast<uint32_t>(part)], part);
    return;
  case Arrow:
    return loosest([&] {
      type(parts[0], Precedence::Meet);
      out += " -> ";
      type(parts[1], Precedence::Arrow);
    });
  case Tuple:
    return parenthesized(Precedence::Tuple, context, [&] {
      separated(parts, " * ", Precedence::Application);
    });
  case Intersection:
    return parenthesized(Precedence::Meet, context,
                         [&] { separated(parts, " & ", Precedence::Tuple); });
  case Record:
  case Variant:
    return members(part);
  case Member:
    return applied(types.label(part).text(), parts, Precedence::Arrow);
  case Mu:
    return loosest([&] {
      bindName(muNames, hint(part, 0, "X"));
      out += fmt::format("mu {}. ", muNames.back());
      type(parts[0], Precedence::Arrow);
      unbindNames(muNames, 1);
    });
  case MuIndex:
    return muVariable(types.payload(part));
  case BoundIndex:
    return indexName(boundNames, types.payload(part));
  case Variable:
    return applied(variableName(part), {}, context);
  case Named:
    if (types.recursiveNameOf(part).name.empty())
      return anonymousName(part, context);
    return applied(freeName(types.recursiveNameOf(part).name.text(), part),
                   parts, context);
  case Data:
    return applied(freeName(types.datatypeOf(part).name.text(), part), parts,
                   context);
  case Staged:
    return staged(part, context);
  case Forall:
  case Exists:
    return loosest([&] { boundedQuantifier(part); });
  case BlockForall:
    return loosest([&] {
      if (!package(part))
        blockBinder("forall ", part, parts[1]);
    });
  case Pi:
    return loosest([&] { blockBinder("pi ", part, parts[1]); });
  case Each:
    return blockBinder("each ", part, parts[1]);
  case Some:
    out += "some ";
    block(parts[0], part);
    return unbindNames(boundNames, types.arity(parts[0]));
  case Block:
    block(part, part);
    return unbindNames(boundNames, types.arity(part));
  case Below:
    return separated(parts, " <: ", Precedence::Arrow);
  case List:
    return separated(parts, ", ", Precedence::Arrow);
  }
}

void TypePrinter::muVariable(uint32_t index) {
  TypeList enclosing = options.enclosingMus;
  if (index < muNames.size() || index >= muNames.size() + enclosing.size())
    return indexName(muNames, index);
  TypeId mu = enclosing[enclosing.size() - 1 - (index - muNames.size())];
  out += freeName(hint(mu, 0, "X"), mu);
}

std::string_view TypePrinter::variableName(TypeId variable) {
  if (options.variableNames)
    if (auto given = options.variableNames->find(variable);
        given != options.variableNames->end())
      return freeName(given->second, variable);
  return freeName(types.variableOf(variable).name.text(), variable);
}

void TypePrinter::members(TypeId part) {
  TypeList members = types.operands(part);
  if (types.is(part, TypeKind::Variant)) {
    out += '[';
    separated(members, " | ", Precedence::Arrow);
    out += ']';
    return;
  }
  out += '{';
  for (size_t i = 0; i < members.size(); ++i) {
    if (i > 0 && isFull()) {
      out += ", ...";
      break;
    }
    out += fmt::format("{}{} : ", i > 0 ? ", " : "",
                       types.label(members[i]).text());
    type(types.fieldType(members[i]), Precedence::Arrow);
  }
  out += '}';
}

/// A recursive name that the checker made, such as a join, reads as a `mu`.
void TypePrinter::anonymousName(TypeId part, Precedence context) {
  auto open = std::find(openNames.begin(), openNames.end(), part);
  if (open != openNames.end() || isFull()) {
    out += open != openNames.end() ? openNameVariables[open - openNames.begin()]
                                   : "...";
    return;
  }
  parenthesized(Precedence::Arrow, context, [&] {
    openNames.push_back(part);
    bindName(openNameVariables, "X");
    out += fmt::format("mu {}. ", openNameVariables.back());
    structure(types.recursiveNameOf(part).body, Precedence::Arrow);
    unbindNames(openNameVariables, 1);
    openNames.pop_back();
  });
}

void TypePrinter::staged(TypeId part, Precedence context) {
  TypeId data = types.operands(part)[0], stage = types.operands(part)[1];
  std::string name(freeName(types.datatypeOf(data).name.text(), data));
  if (types.is(stage, TypeKind::Variable)) {
    std::string_view variable = types.variableOf(stage).name.text();
    uint32_t offset = types.payload(part);
    name += offset == 0 ? fmt::format("^{}", variable)
                        : fmt::format("^({}+{})", variable, offset);
  }
  applied(name, types.operands(data), context);
}

void TypePrinter::boundedQuantifier(TypeId part) {
  out += types.is(part, TypeKind::Forall) ? "forall " : "exists ";
  bindName(boundNames, hint(part, 0, "X"));
  std::string name = std::move(boundNames.back());
  boundNames.pop_back();
  out += name;
  bool isUpper = types.boundKind(part) == BoundKind::Upper;
  if (!isUpper || types.bound(part) != topType) {
    out += isUpper ? " <: " : " :> ";
    type(types.bound(part), Precedence::Meet);
  }
  out += ". ";
  boundNames.push_back(std::move(name));
  type(types.body(part), Precedence::Arrow);
  unbindNames(boundNames, 1);
}

/// Prints `forall r. (forall K. T -> r) -> r` as `exists K. T`, and the same
/// with `pi` as `sigma K. T`, if `part` is one of these.
bool TypePrinter::package(TypeId part) {
  auto isIndex = [&](TypeId type, uint32_t index) {
    return types.is(type, TypeKind::BoundIndex) && types.payload(type) == index;
  };
  TypeId outer = types.blockOf(part), consumer = types.body(part);
  if (types.arity(outer) != 1 || !types.propositions(outer).empty() ||
      !types.is(consumer, TypeKind::Arrow) ||
      !isIndex(types.result(consumer), 0))
    return false;
  TypeId inner = types.param(consumer);
  bool isSigma = types.is(inner, TypeKind::Pi);
  if ((!isSigma && !types.is(inner, TypeKind::BlockForall)) ||
      !types.is(types.body(inner), TypeKind::Arrow))
    return false;
  uint32_t arity = types.arity(types.blockOf(inner));
  TypeId contents = types.param(types.body(inner));
  if (!isIndex(types.result(types.body(inner)), arity) ||
      types.usesBoundIndex(contents, arity) ||
      types.usesBoundIndex(types.blockOf(inner), 0))
    return false;
  boundNames.emplace_back("_");
  blockBinder(isSigma ? "sigma " : "exists ", inner, contents);
  boundNames.pop_back();
  return true;
}

void TypePrinter::blockBinder(std::string_view keyword, TypeId binder,
                              TypeId body) {
  out += keyword;
  block(types.blockOf(binder), binder);
  out += ". ";
  type(body, Precedence::Arrow);
  unbindNames(boundNames, types.arity(types.blockOf(binder)));
}

/// Leaves the block's variables bound.
void TypePrinter::block(TypeId part, TypeId binder) {
  TypeList claims = types.propositions(part), witnesses = types.witnesses(part);
  uint32_t arity = types.arity(part);
  TypeId named = types.binderNames(binder).empty() ? part : binder;
  bool isSingle = arity == 1 && claims.size() <= 1 && witnesses.empty();
  bool isBound = isSingle && !claims.empty() &&
                 types.is(claims[0], TypeKind::Below) &&
                 types.is(types.operands(claims[0])[0], TypeKind::BoundIndex) &&
                 types.payload(types.operands(claims[0])[0]) == 0;
  bool isBare = (isBound || (isSingle && claims.empty())) &&
                !types.is(binder, TypeKind::Some);
  out += isBare ? "" : "(";
  for (uint32_t i = 0; i < arity; ++i) {
    bindName(boundNames, hint(named, i, "a"));
    if (!isFull())
      out += (i > 0 ? " " : "") + boundNames.back();
  }
  if (isBound) {
    out += " <: ";
    type(types.operands(claims[0])[1], Precedence::Meet);
  } else {
    propositions(claims);
  }
  if (!witnesses.empty()) {
    // The witnesses stand outside the block's variables.
    std::vector<std::string> inner(boundNames.end() - arity, boundNames.end());
    boundNames.resize(boundNames.size() - arity);
    out += " by ";
    separated(witnesses, ", ", Precedence::Arrow);
    boundNames.insert(boundNames.end(), inner.begin(), inner.end());
  }
  out += isBare ? "" : ")";
}

void TypePrinter::propositions(TypeList list) {
  for (size_t i = 0; i < list.size(); ++i) {
    out += i > 0 ? ", " : " | ";
    if (i > 0 && isFull()) {
      out += "...";
      return;
    }
    TypeList sides = types.operands(list[i]);
    if (i + 1 < list.size() && types.is(list[i], TypeKind::Below) &&
        types.is(list[i + 1], TypeKind::Below) &&
        std::equal(sides.rbegin(), sides.rend(),
                   types.operands(list[i + 1]).begin())) {
      separated(sides, " == ", Precedence::Arrow);
      ++i;
    } else {
      type(list[i], Precedence::Arrow);
    }
  }
}

} // namespace

std::string showType(const TypeStore &types, TypeId type,
                     const TypePrintOptions &options) {
  return TypePrinter(types, options).show(type);
}

} // namespace subsume
