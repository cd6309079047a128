// Typed core in the syntax of the source, with every binder's type and every
// coercion written out. The named parts of coercions follow the program.

#include "ir/core/CorePrinter.h"

#include "ir/core/Builtins.h"
#include "ir/core/CoercionPrinter.h"
#include "ir/core/VariableNames.h"
#include "support/DeepStack.h"

#include <fmt/core.h>

namespace subsume::core {
namespace {

std::string quoted(std::string_view text) {
  std::string out = "\"";
  for (char c : text) {
    if (c == '\n' || c == '\t' || c == '"' || c == '\\')
      out += '\\';
    out += c == '\n' ? 'n' : c == '\t' ? 't' : c;
  }
  return out + '"';
}

bool isAtomic(const Term &term) {
  switch (term.kind) {
  case TermKind::Literal:
    return showConstant(term.as<Literal>().value)[0] != '-';
  case TermKind::Construct:
    return term.as<Construct>().arguments.empty();
  case TermKind::Reference:
  case TermKind::Tuple:
  case TermKind::Project:
  case TermKind::Record:
  case TermKind::Field:
  case TermKind::Intersect:
    return true;
  default:
    return false;
  }
}

class CorePrinter {
public:
  explicit CorePrinter(const Program &program)
      : program(program), names(program), coercions(program) {}

  /// Prints twice: the first time only counts the uses of coercions, and
  /// notes those of types.
  std::string show() {
    items();
    isCounting = false;
    out.clear();
    items();
    while (std::optional<std::string> line = coercions.nextDefinition())
      out += fmt::format("coercion {}\n", *line);
    return std::move(out);
  }

private:
  void items() {
    for (const Item &item : program.items) {
      if (item.kind == ItemKind::Print) {
        out += fmt::format("print [{}] ", type(item.value->type));
        atom(*item.value);
      } else if (item.kind == ItemKind::Assume) {
        out += "assume " + typedName(item.bindings[0].variable);
      } else {
        bindings(item.kind == ItemKind::Define ? "def" : "def rec",
                 item.bindings);
      }
      out += '\n';
    }
  }

  std::string type(TypeId id) {
    if (!isCounting)
      return coercions.typeBinders.show(id, 400);
    coercions.typeBinders.noteUse(id);
    return "";
  }
  std::string bindType(TypeId variable) {
    if (!isCounting)
      return coercions.typeBinders.bind(variable);
    coercions.typeBinders.noteBinder(variable);
    return "";
  }
  std::string typedName(VariableId id) {
    return fmt::format("{} : {}", names.of(id), type(program[id].type));
  }

  void newLine() {
    // The indentation is capped, or deep nesting would give quadratic text.
    out += '\n' + std::string(2 * std::min<size_t>(indent, 30), ' ');
  }
  void indented(const Term &body) {
    ++indent;
    newLine();
    term(body);
    --indent;
  }
  void bindings(std::string_view keyword, std::span<const Binding> group) {
    for (const Binding &binding : group) {
      if (&binding != group.data())
        newLine();
      out += fmt::format("{} {} =", &binding == group.data() ? keyword : "and",
                         typedName(binding.variable));
      indented(*binding.value);
    }
  }
  void inBody(const Term &body) {
    newLine();
    out += "in ";
    term(body);
  }

  void coercion(CoercionId id) {
    if (isCounting)
      coercions.countUse(id);
    else
      out += coercions.show(id, true);
  }
  void evidence(CoercionList list) {
    for (CoercionId id : list) {
      out += " @";
      coercion(id);
    }
  }
  void evidence(EvidenceList list) {
    for (EvidenceId id : list)
      out += " @" + coercions.evidenceName(id);
  }

  void atom(const Term &part) {
    bool isBare = isAtomic(part);
    out += isBare ? "" : "(";
    term(part);
    out += isBare ? "" : ")";
  }
  void arguments(TermList terms) {
    for (const Term *part : terms) {
      out += ' ';
      atom(*part);
    }
  }
  void commaSeparated(char open, TermList terms, char close,
                      std::span<const Symbol> labels = {}) {
    out += open;
    for (size_t i = 0; i < terms.size(); ++i) {
      out += i > 0 ? ", " : "";
      if (!labels.empty())
        out += fmt::format("{} = ", labels[i].text());
      term(*terms[i]);
    }
    out += close;
  }

  void term(const Term &part);
  void polymorphism(const Term &part);
  void operation(const Operation &part);
  void pattern(const Pattern &part, bool asAtom);

  const Program &program;
  VariableNames names;
  CoercionPrinter coercions;
  bool isCounting = true;
  std::string out;
  unsigned indent = 0;
};

void CorePrinter::term(const Term &part) {
  checkStackDepth();
  switch (part.kind) {
  case TermKind::Literal:
    out += showConstant(part.as<Literal>().value);
    return;
  case TermKind::Reference:
    out += names.of(part.as<Reference>().variable);
    return;
  case TermKind::Lambda:
    out += fmt::format("\\({}). ", typedName(part.as<Lambda>().param));
    return term(*part.as<Lambda>().body);
  case TermKind::Apply: {
    const auto &apply = part.as<Apply>();
    if (apply.function->kind == TermKind::Apply)
      term(*apply.function);
    else
      atom(*apply.function);
    return arguments({&apply.argument, 1});
  }
  case TermKind::Let: {
    const auto &let = part.as<Let>();
    bindings(let.isStrict ? "let strict" : "let", {&let.binding, 1});
    return inBody(*let.body);
  }
  case TermKind::LetRec:
    bindings("let rec", part.as<LetRec>().bindings);
    return inBody(*part.as<LetRec>().body);
  case TermKind::If:
    out += "if ";
    term(*part.as<If>().condition);
    out += " then";
    indented(*part.as<If>().whenTrue);
    newLine();
    out += "else";
    return indented(*part.as<If>().whenFalse);
  case TermKind::Case:
    out += "case ";
    term(*part.as<Case>().subject);
    out += " of";
    for (const Branch &branch : part.as<Case>().branches) {
      newLine();
      out += "| ";
      pattern(*branch.pattern, false);
      out += " =>";
      indented(*branch.body);
    }
    newLine();
    out += "end";
    return;
  case TermKind::Operation:
    return operation(part.as<Operation>());
  case TermKind::Tuple:
    return commaSeparated('(', part.as<Tuple>().components, ')');
  case TermKind::Project:
    atom(*part.as<Project>().tuple);
    out += fmt::format(".{}", part.as<Project>().index + 1);
    return;
  case TermKind::Record:
    return commaSeparated('{', part.as<Record>().values, '}',
                          part.as<Record>().labels);
  case TermKind::Field:
    atom(*part.as<Field>().record);
    out += fmt::format(".{}", part.as<Field>().label.text());
    return;
  case TermKind::Construct:
    out += part.as<Construct>().tag.text();
    return arguments(part.as<Construct>().arguments);
  case TermKind::Intersect:
    return commaSeparated('<', part.as<Intersect>().parts, '>');
  case TermKind::Coerce:
    out += "coerce ";
    coercion(part.as<Coerce>().coercion);
    return arguments({&part.as<Coerce>().operand, 1});
  default:
    return polymorphism(part);
  }
}

void CorePrinter::polymorphism(const Term &part) {
  TypeBinders::Scope scope(coercions.typeBinders);
  if (part.kind == TermKind::TypeLambda) {
    const auto &lambda = part.as<TypeLambda>();
    out += program.types.is(part.type, TypeKind::Pi) ? "block" : "/\\";
    for (TypeId variable : lambda.variables)
      out += " " + bindType(variable);
    evidence(lambda.evidence);
    if (lambda.trial) {
      out += " tried at";
      evidence(*lambda.trial);
    }
    out += ". ";
    term(*lambda.body);
  } else if (part.kind == TermKind::TypeApply) {
    const auto &apply = part.as<TypeApply>();
    atom(*apply.operand);
    for (TypeId argument : apply.arguments)
      out += fmt::format(" [{}]", type(argument));
    evidence(apply.evidence);
  } else if (part.kind == TermKind::Pack) {
    const auto &pack = part.as<Pack>();
    out += fmt::format("pack [{}]", type(pack.hidden));
    evidence(pack.evidence);
    arguments({&pack.contents, 1});
  } else {
    const auto &unpack = part.as<Unpack>();
    out += fmt::format("unpack [{}]", bindType(unpack.hidden));
    evidence(unpack.evidence);
    out += fmt::format(" ({}) =", typedName(unpack.contents));
    indented(*unpack.package);
    inBody(*unpack.body);
  }
}

void CorePrinter::operation(const Operation &part) {
  std::string_view spelling = spellingOf(part.primitive);
  if (isOperator(part.primitive) && part.operands.size() == 2) {
    atom(*part.operands[0]);
    out += fmt::format(" {}", spelling);
    return arguments(part.operands.last(1));
  }
  out += spelling;
  arguments(part.operands);
}

void CorePrinter::pattern(const Pattern &part, bool asAtom) {
  checkStackDepth();
  switch (part.kind) {
  case PatternKind::Wildcard:
    out += '_';
    return;
  case PatternKind::Bind:
    out += fmt::format("({})", typedName(part.variable));
    return;
  case PatternKind::Literal:
    out += showConstant(part.literal);
    return;
  default:
    break;
  }
  bool isTuple = part.kind == PatternKind::Tuple;
  bool isWrapped = isTuple || (asAtom && !part.parts.empty());
  out += isWrapped ? "(" : "";
  out += part.tag.text();
  if (part.kind == PatternKind::Coerce) {
    out += "coerce ";
    coercion(part.coercion);
  }
  for (size_t i = 0; i < part.tags.size(); ++i)
    out += fmt::format("{}{}", i > 0 ? "/" : "among ", part.tags[i].text());
  for (size_t i = 0; i < part.parts.size(); ++i) {
    out += !isTuple ? " " : i > 0 ? ", " : "";
    pattern(*part.parts[i], !isTuple);
  }
  out += isWrapped ? ")" : "";
}

} // namespace

std::string showConstant(const Constant &value) {
  if (const auto *truth = std::get_if<bool>(&value))
    return *truth ? "true" : "false";
  if (const auto *integer = std::get_if<int64_t>(&value))
    return std::to_string(*integer);
  if (const auto *text = std::get_if<std::string_view>(&value))
    return quoted(*text);
  if (const auto *real = std::get_if<double>(&value)) {
    std::string digits = fmt::format("{}", *real);
    bool looksIntegral = digits.find_first_of(".en") == std::string::npos;
    return looksIntegral ? digits + ".0" : digits;
  }
  return "()";
}

std::string showProgram(const Program &program) {
  return CorePrinter(program).show();
}

} // namespace subsume::core
