// Reads a normal form back as source text: a term is reduced to its head, and
// then each part is, under binders too. Under `block` nothing is reduced, and
// only the substitutions are carried out (Cretin and Rémy Fig. 3).

#include "ir/reduce/NormalForm.h"

#include "ir/core/Builtins.h"
#include "ir/reduce/Names.h"
#include "ir/reduce/Precedence.h"
#include "ir/reduce/Reducer.h"
#include "source/Diagnostic.h"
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

/// The type that a typed pattern names.
TypeId testedType(const Pattern &among) {
  const Pattern *inner = among.parts[0];
  return inner->kind == PatternKind::Coerce ? inner->parts[0]->type
                                            : inner->type;
}

class Readback {
public:
  Readback(Program &program, Span span, const NormalFormOptions &options)
      : program(program), span(span), options(options),
        reducer(program, span, options), names(program, options.globals) {}

  std::string show(const Term &term) {
    Thunk *whole = reducer.delay(&term, nullptr);
    do {
      out.clear();
      reducer.resetSteps();
      print(whole, Level::Any);
    } while (names.takeCapture());
    return std::move(out);
  }

private:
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
  void variable(const Thunk &head, Level context);
  void form(const Value &value);
  void binderForm(const Value &value);
  void lambda(Value value);
  std::vector<std::string_view> group(std::span<const Binding> bindings,
                                      const Environment *&environment,
                                      bool isGlobal);
  void operation(const Value &value);
  void pattern(const Pattern &checked, const Environment *&environment,
               bool asAtom);
  /// Ends `(e : T)`.
  void annotation(TypeId type) {
    out += fmt::format(
        " : {})", showType(program.types, type,
                           {.width = maxLength, .scope = options.typeScope}));
  }

  Program &program;
  Span span;
  const NormalFormOptions &options;
  Reducer reducer;
  Names names;
  bool isUnderBlock = false;
  std::string out;
  /// The hidden top-level functions whose definitions are being printed.
  std::unordered_map<const Thunk *, std::string_view> reopened;
};

std::string_view Readback::introduce(VariableId variable,
                                     const Environment *&environment) {
  environment = reducer.bind(variable, reducer.unknown(names.bind(variable)),
                             environment);
  return environment->thunk->name;
}

Value Readback::headOf(Thunk *thunk) {
  if (!isUnderBlock)
    return reducer.force(thunk);
  if (!thunk->term || !thunk->group.empty() ||
      (thunk->isGlobal && !names.isHidden(thunk->binding->variable)))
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
  if (!value.term)
    return variable(*value.head, context);
  bool isWrapped = levelOf(program, *value.term) < context;
  out += isWrapped ? "(" : "";
  form(value);
  out += isWrapped ? ")" : "";
}

void Readback::variable(const Thunk &head, Level context) {
  if (!head.binding) {
    out += names.useBound(head.name);
    return;
  }
  VariableId own = head.binding->variable;
  if (auto open = reopened.find(&head); open != reopened.end()) {
    out += names.useBound(open->second);
  } else if (head.isGlobal && (head.group.empty() || !names.isHidden(own))) {
    out += names.useGlobal(own);
  } else {
    // A function that has no name here brings its definition along.
    Names::Scope scope(names);
    out += context > Level::Any ? "(" : "";
    const Environment *environment = head.environment;
    std::vector<std::string_view> chosen =
        group(head.group, environment, head.isGlobal);
    out += names.useBound(chosen[head.binding - head.group.data()]);
    out += context > Level::Any ? ")" : "";
  }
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
    out += literalText(term.as<Literal>().value);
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
    print(value.parts[0], Level::BeforeDigits);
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
    return annotation(term.type);
  default:
    return binderForm(value);
  }
}

/// The forms with parts that are not run at once.
void Readback::binderForm(const Value &value) {
  const Term &term = *value.term;
  const Environment *environment = value.environment;
  Restore blocked(isUnderBlock);
  Names::Scope scope(names);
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
    group(term.as<LetRec>().bindings, environment, false);
    return print(term.as<LetRec>().body, environment, Level::Any);
  case TermKind::If: {
    out += "if ";
    print(value.parts[0], Level::Any);
    Reducer::InBranches branches(reducer, term);
    out += " then ";
    print(term.as<If>().whenTrue, environment, Level::Any);
    out += " else ";
    return print(term.as<If>().whenFalse, environment, Level::Any);
  }
  default:
    break;
  }
  out += "case ";
  print(value.parts[0], Level::Any);
  Reducer::InBranches branches(reducer, term);
  out += " of";
  for (const Branch &branch : term.as<Case>().branches) {
    Names::Scope branchScope(names);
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

/// Prints `let rec .. in `, and gives the names that it chose.
std::vector<std::string_view> Readback::group(std::span<const Binding> bindings,
                                              const Environment *&environment,
                                              bool isGlobal) {
  std::vector<std::string_view> chosen;
  for (const Binding &binding : bindings) {
    chosen.push_back(introduce(binding.variable, environment));
    if (isGlobal)
      reopened[reducer.lookUp(binding.variable, nullptr)] = chosen.back();
  }
  // A top-level name is looked up in no environment, and would unfold here.
  std::optional<Reducer::InBranches> held;
  if (isGlobal)
    held.emplace(reducer, *bindings[0].value);
  for (size_t i = 0; i < chosen.size(); ++i) {
    out += fmt::format("{} {} = ", i == 0 ? "let rec" : " and", chosen[i]);
    print(bindings[i].value, environment, Level::Any);
  }
  out += " in ";
  if (isGlobal)
    for (const Binding &binding : bindings)
      reopened.erase(reducer.lookUp(binding.variable, nullptr));
  return chosen;
}

void Readback::operation(const Value &value) {
  const auto &term = value.term->as<Operation>();
  std::string_view spelling = spellingOf(term.primitive);
  Level level = levelOf(program, term);
  if (level == Level::Application)
    out +=
        names.useBuiltin(isOperator(term.primitive) ? "div" : spelling) + ' ';
  if (level == Level::Negation)
    out += spelling;
  if (level == Level::Application || level == Level::Negation)
    return separated(value.parts, " ", above(level));
  bool groupsLeft = level >= Level::Sum;
  print(value.parts[0], groupsLeft ? level : above(level));
  out += fmt::format(" {} ", spelling);
  print(value.parts[1], level == Level::Concatenation ? level : above(level));
}

void Readback::pattern(const Pattern &checked, const Environment *&environment,
                       bool asAtom) {
  checkStackDepth();
  const Pattern &part = reducer.asWritten(checked);
  switch (part.kind) {
  case PatternKind::Wildcard:
    out += '_';
    return;
  case PatternKind::Bind:
    out += introduce(part.variable, environment);
    return;
  case PatternKind::Literal: {
    std::string text = literalText(part.literal);
    out += asAtom && text[0] == '-' ? "(" + text + ")" : text;
    return;
  }
  case PatternKind::Coerce:
    return pattern(*part.parts[0], environment, asAtom);
  case PatternKind::Among:
    out += '(';
    pattern(*part.parts[0], environment, false);
    return annotation(testedType(part));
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
                           const NormalFormOptions &options) {
  options.globals.update();
  return reduce::Readback(program, term.span, options).show(term);
}

} // namespace subsume
