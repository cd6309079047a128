// Reads a normal form back as source text: a term is reduced to its head, and
// then each part is, under binders too. Under `block` nothing is reduced, and
// only the substitutions are carried out (Cretin and Rémy Fig. 3).

#include "ir/reduce/NormalForm.h"

#include "frontend/Diagnostic.h"
#include "ir/core/Builtins.h"
#include "ir/core/CorePrinter.h"
#include "ir/core/TypePrinter.h"
#include "ir/reduce/Precedence.h"
#include "ir/reduce/Reducer.h"
#include "support/DeepStack.h"
#include "support/Restore.h"

#include <fmt/core.h>

namespace subsume::reduce {
namespace {

using namespace core;

constexpr size_t maxLength = 1'000'000;

/// The parts of a term that a Value holds.
std::vector<const Term *> unboundParts(const Term &term) {
  std::vector<const Term *> parts = childrenOf(term);
  switch (term.kind) {
  case TermKind::Lambda:
  case TermKind::TypeLambda:
  case TermKind::LetRec:
    return {};
  case TermKind::Let:
  case TermKind::If:
  case TermKind::Case:
    return {parts[0]};
  default:
    return parts;
  }
}

class Readback {
public:
  Readback(Program &program, Span span, uint64_t maxSteps)
      : program(program), span(span), reducer(program, span, maxSteps) {
    // These may stay in the text, so no binder may capture them.
    for (const Item &item : program.items)
      for (const Binding &binding : item.bindings)
        if (item.kind != ItemKind::Define)
          taken.insert(program[binding.variable].name.str());
  }

  std::string show(const Term &term) {
    print(&term, nullptr, Level::Any);
    return std::move(out);
  }

private:
  /// Frees, when it ends, the names that were chosen since it began.
  class NameScope {
  public:
    explicit NameScope(Readback &owner)
        : owner(owner), size(owner.chosen.size()) {}
    NameScope(const NameScope &) = delete;
    NameScope &operator=(const NameScope &) = delete;
    ~NameScope() {
      for (; owner.chosen.size() > size; owner.chosen.pop_back()) {
        owner.taken.erase(owner.chosen.back().name);
        --owner.nextNumber[owner.chosen.back().stem];
      }
    }

  private:
    Readback &owner;
    size_t size;
  };

  /// Gives `variable` a name that captures nothing.
  std::string_view introduce(VariableId variable,
                             const Environment *&environment);
  Value headOf(Thunk *thunk);
  void print(Thunk *thunk, Level context);
  void print(const Term *term, const Environment *environment, Level context) {
    print(reducer.delay(term, environment), context);
  }
  void separated(std::span<Thunk *const> parts, std::string_view separator,
                 Level context);
  void form(const Value &value);
  void binderForm(const Value &value);
  void lambda(Value value);
  void group(const LetRec &term, const Environment *&environment);
  void operation(const Value &value);
  void pattern(const Pattern &part, const Environment *&environment,
               bool asAtom);

  Program &program;
  Span span;
  Reducer reducer;
  bool isUnderBlock = false;
  std::string out;
  struct Chosen {
    std::string stem, name;
  };
  std::vector<Chosen> chosen;
  std::unordered_set<std::string> taken;
  std::unordered_map<std::string, unsigned> nextNumber;
};

std::string_view Readback::introduce(VariableId variable,
                                     const Environment *&environment) {
  Symbol written = program[variable].name;
  std::string stem = written.empty() ? "x" : written.str(), name = stem;
  unsigned number = nextNumber[stem]++;
  while (stem != "_" && taken.contains(name))
    name = fmt::format("{}{}", stem, std::max(number++, 1U));
  taken.insert(name);
  chosen.push_back({stem, name});
  environment = reducer.bind(variable, reducer.unknown(name), environment);
  return environment->thunk->name;
}

Value Readback::headOf(Thunk *thunk) {
  if (!isUnderBlock)
    return reducer.force(thunk);
  if (!thunk->name.empty() || thunk->recursive)
    return {.head = thunk};
  const Term *term = reducer.erase(thunk->term);
  if (term->kind == TermKind::Reference)
    return headOf(reducer.delay(term, thunk->environment));
  return {term, thunk->environment,
          reducer.delayAll(unboundParts(*term), thunk->environment)};
}

void Readback::print(Thunk *thunk, Level context) {
  checkStackDepth();
  if (out.size() > maxLength)
    reject(
        ErrorClass::Limit, span,
        fmt::format("the normal form is longer than {} characters", maxLength));
  Value value = headOf(thunk);
  bool isLocalGroup = !value.term && value.head->group;
  bool isWrapped = (isLocalGroup ? Level::Any
                    : value.term ? levelOf(*value.term)
                                 : Level::Atom) < context;
  out += isWrapped ? "(" : "";
  if (isLocalGroup) {
    // A local function that did not unfold brings its definition along.
    NameScope names(*this);
    const Environment *environment = value.head->environment;
    group(*value.head->group, environment);
    out += reducer.lookUp(value.head->recursive->variable, environment)->name;
  } else if (value.term) {
    form(value);
  } else {
    out += value.head->name;
  }
  out += isWrapped ? ")" : "";
}

void Readback::separated(std::span<Thunk *const> parts,
                         std::string_view separator, Level context) {
  for (size_t i = 0; i < parts.size(); ++i) {
    out += i > 0 ? separator : "";
    print(parts[i], context);
  }
}

void Readback::form(const Value &value) {
  const Term &term = *value.term;
  switch (term.kind) {
  case TermKind::Literal:
    out += showConstant(term.as<Literal>().value);
    return;
  case TermKind::Apply:
    print(value.parts[0], Level::Application);
    out += ' ';
    return print(value.parts[1], Level::Atom);
  case TermKind::TypeApply:
    print(value.parts[0], Level::Application);
    out += " !";
    return;
  case TermKind::Operation:
    return operation(value);
  case TermKind::Tuple:
    out += '(';
    separated(value.parts, ", ", Level::Any);
    out += ')';
    return;
  case TermKind::Record:
    out += '{';
    for (size_t i = 0; i < value.parts.size(); ++i) {
      out += fmt::format("{}{} = ", i > 0 ? ", " : "",
                         term.as<Record>().labels[i].text());
      print(value.parts[i], Level::Any);
    }
    out += '}';
    return;
  case TermKind::Project:
    print(value.parts[0], Level::Atom);
    out += fmt::format(".{}", term.as<Project>().index + 1);
    return;
  case TermKind::Field:
    print(value.parts[0], Level::Atom);
    out += fmt::format(".{}", term.as<Field>().label.text());
    return;
  case TermKind::Construct:
    out += term.as<Construct>().tag.text();
    out += value.parts.empty() ? "" : " ";
    return separated(value.parts, " ", Level::Atom);
  case TermKind::Intersect:
    return separated(value.parts, " ,, ", above(Level::Merge));
  case TermKind::Coerce:
    out += '(';
    print(value.parts[0], Level::Any);
    out += fmt::format(" : {})", showType(program.types, term.type));
    return;
  default:
    return binderForm(value);
  }
}

/// The forms with parts that are not run at once.
void Readback::binderForm(const Value &value) {
  const Term &term = *value.term;
  const Environment *environment = value.environment;
  Restore stuck(reducer.isInStuckBranch);
  Restore blocked(isUnderBlock);
  NameScope names(*this);
  switch (term.kind) {
  case TermKind::Lambda:
    return lambda(value);
  case TermKind::TypeLambda:
    out += "block ";
    isUnderBlock = true;
    return print(term.as<TypeLambda>().body, environment, Level::Atom);
  case TermKind::Let:
    out += fmt::format("let {} = ",
                       introduce(term.as<Let>().binding.variable, environment));
    print(value.parts[0], Level::Any);
    out += " in ";
    return print(term.as<Let>().body, environment, Level::Any);
  case TermKind::LetRec:
    group(term.as<LetRec>(), environment);
    return print(term.as<LetRec>().body, environment, Level::Any);
  case TermKind::If:
    out += "if ";
    print(value.parts[0], Level::Any);
    reducer.isInStuckBranch = true;
    out += " then ";
    print(term.as<If>().whenTrue, environment, Level::Any);
    out += " else ";
    return print(term.as<If>().whenFalse, environment, Level::Any);
  default:
    break;
  }
  out += "case ";
  print(value.parts[0], Level::Any);
  reducer.isInStuckBranch = true;
  out += " of";
  for (const Branch &branch : term.as<Case>().branches) {
    NameScope branchNames(*this);
    const Environment *inner = environment;
    out += &branch == term.as<Case>().branches.data() ? " " : " | ";
    pattern(*branch.pattern, inner, false);
    out += " => ";
    print(branch.body, inner, Level::Any);
  }
  out += " end";
}

void Readback::lambda(Value value) {
  Thunk *body = nullptr;
  for (char separator = '\\';
       value.term && value.term->kind == TermKind::Lambda &&
       out.size() <= maxLength;
       separator = ' ', value = headOf(body)) {
    const auto &function = value.term->as<Lambda>();
    out += separator;
    out += introduce(function.param, value.environment);
    body = reducer.delay(function.body, value.environment);
  }
  out += ". ";
  print(body, Level::Any);
}

void Readback::group(const LetRec &term, const Environment *&environment) {
  std::vector<std::string_view> names;
  for (const Binding &binding : term.bindings)
    names.push_back(introduce(binding.variable, environment));
  for (size_t i = 0; i < names.size(); ++i) {
    out += fmt::format("{} {} = ", i == 0 ? "let rec" : " and", names[i]);
    print(term.bindings[i].value, environment, Level::Any);
  }
  out += " in ";
}

void Readback::operation(const Value &value) {
  Primitive primitive = value.term->as<Operation>().primitive;
  std::string_view spelling = spellingOf(primitive);
  Level level = levelOf(primitive);
  if (level == Level::Application || level == Level::Negation) {
    out += fmt::format("{}{}", spelling, level == Level::Negation ? "" : " ");
    return separated(value.parts, " ", above(level));
  }
  bool groupsLeft = level >= Level::Sum;
  print(value.parts[0], groupsLeft ? level : above(level));
  out += fmt::format(" {} ", spelling);
  print(value.parts[1], level == Level::Concatenation ? level : above(level));
}

void Readback::pattern(const Pattern &part, const Environment *&environment,
                       bool asAtom) {
  checkStackDepth();
  switch (part.kind) {
  case PatternKind::Wildcard:
    out += '_';
    return;
  case PatternKind::Bind:
    out += introduce(part.variable, environment);
    return;
  case PatternKind::Literal:
    out += showConstant(part.literal);
    return;
  case PatternKind::Coerce:
    return pattern(*part.parts[0], environment, asAtom);
  case PatternKind::Among:
    out += '(';
    pattern(*part.parts[0], environment, false);
    out += fmt::format(" : {})", showType(program.types, part.parts[0]->type));
    return;
  default:
    break;
  }
  bool isTuple = part.kind == PatternKind::Tuple;
  bool isWrapped = isTuple || (asAtom && !part.parts.empty());
  out += fmt::format("{}{}", isWrapped ? "(" : "", part.tag.text());
  for (size_t i = 0; i < part.parts.size(); ++i) {
    out += !isTuple ? " " : i > 0 ? ", " : "";
    pattern(*part.parts[i], environment, !isTuple);
  }
  out += isWrapped ? ")" : "";
}

} // namespace
} // namespace subsume::reduce

namespace subsume {

std::string showNormalForm(core::Program &program, const core::Term &term,
                           uint64_t maxSteps) {
  return reduce::Readback(program, term.span, maxSteps).show(term);
}

} // namespace subsume
