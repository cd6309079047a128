// The machine's rules for each form of term and pattern.
#include "ir/interpret/Machine.h"

#include "support/DeepStack.h"

#include <algorithm>

namespace subsume::interpreter {

using namespace core;

namespace {

TermList operandsOf(const Term &term) {
  switch (term.kind) {
  case TermKind::Operation:
    return term.as<Operation>().operands;
  case TermKind::Tuple:
    return term.as<Tuple>().components;
  case TermKind::Record:
    return term.as<Record>().values;
  case TermKind::Construct:
    return term.as<Construct>().arguments;
  default:
    return term.as<Intersect>().parts;
  }
}

bool equals(const Constant &literal, Value value) {
  if (const auto *text = std::get_if<std::string_view>(&literal))
    return value.asString() == *text;
  if (const auto *real = std::get_if<double>(&literal))
    return value.asNumber() == *real;
  if (const auto *integer = std::get_if<int64_t>(&literal))
    return value.asInteger() == *integer;
  if (const auto *truth = std::get_if<bool>(&literal))
    return (value.asInteger() != 0) == *truth;
  return true;
}

/// They change no value, and a call inside one stays a tail call.
bool isFoldOrUnfold(const Coercion &coercion) {
  return coercion.kind == CoercionKind::Fold ||
         coercion.kind == CoercionKind::Unfold;
}

/// An integer stands for the library's Nat. In a program that grows, some may
/// have been made before it had to be tagged, so the two forms can mix.
Symbol constructorOf(Value value) {
  static const Symbol zero("Z"), successor("S");
  if (value.isInteger())
    return value.asInteger() == 0 ? zero : successor;
  return Symbol::fromIndex(value.as(Kind::Data).tag);
}

} // namespace

Value Machine::literal(const Constant &constant) {
  if (const auto *integer = std::get_if<int64_t>(&constant))
    return Value::integer(*integer);
  if (const auto *text = std::get_if<std::string_view>(&constant))
    return heap.string(*text);
  if (const auto *real = std::get_if<double>(&constant))
    return heap.real(*real);
  const auto *truth = std::get_if<bool>(&constant);
  return Value::integer(truth && *truth);
}

Value Machine::enclose(Kind kind, const Term &body) {
  return heap.make(
      kind, 0,
      {Value::outside(&body), environments.capture(variables, body), evidence});
}

std::optional<Value> Machine::immediate(const Term &part) {
  if (part.kind == TermKind::Literal)
    return literal(part.as<Literal>().value);
  if (part.kind != TermKind::Reference)
    return std::nullopt;
  Value found = environments.lookup(variables, part.as<Reference>().variable);
  return found.isThunk() ? std::nullopt : std::optional(found);
}

Value Machine::delay(const Term &part) {
  switch (part.kind) {
  case TermKind::Literal:
    return literal(part.as<Literal>().value);
  case TermKind::Reference:
    return environments.lookup(variables, part.as<Reference>().variable);
  case TermKind::Lambda:
    return enclose(Kind::Closure, part);
  default:
    return enclose(Kind::Suspended, part);
  }
}

void Machine::evaluate() {
  const Term &whole = *term;
  switch (whole.kind) {
  case TermKind::Literal:
  case TermKind::Reference:
  case TermKind::Lambda:
    return give(delay(whole));
  case TermKind::Apply:
    if (auto function = immediate(*whole.as<Apply>().function)) {
      value = *function;
      return resumePart(whole, 0);
    }
    return descend(whole, whole.as<Apply>().function);
  case TermKind::Let: {
    const auto &let = whole.as<Let>();
    if (!isLazy || let.isStrict)
      return descend(whole, let.binding.value);
    value = delay(*let.binding.value);
    return resumePart(whole, 0);
  }
  case TermKind::LetRec:
    for (const Binding &binding : whole.as<LetRec>().bindings)
      variables = environments.bind(variables, binding.variable,
                                    heap.make(Kind::Running, 0, {{}, {}, {}}));
    return evaluateGroup(whole.as<LetRec>(), 0);
  case TermKind::If:
    return descend(whole, whole.as<If>().condition);
  case TermKind::Case:
    return descend(whole, whole.as<Case>().subject);
  case TermKind::Project:
    return descend(whole, whole.as<Project>().tuple);
  case TermKind::Field:
    return descend(whole, whole.as<Field>().record);
  case TermKind::Unpack:
    return descend(whole, whole.as<Unpack>().package);
  case TermKind::Intersect:
    // Without coercions the parts are all one value.
    if (!usesCoercions && !whole.as<Intersect>().parts.empty()) {
      term = whole.as<Intersect>().parts[0];
      return;
    }
    [[fallthrough]];
  case TermKind::Operation:
  case TermKind::Tuple:
  case TermKind::Record:
  case TermKind::Construct:
    return evaluateOperands(whole, 0);
  case TermKind::Coerce: {
    const auto &coerce = whole.as<Coerce>();
    term = coerce.operand;
    if (usesCoercions && isLazy)
      give(casts.convert(coerce.coercion, delay(*term), evidence));
    else if (usesCoercions &&
             !isFoldOrUnfold(program.coercions[coerce.coercion]))
      push({Awaiting::Operand, static_cast<uint32_t>(coerce.coercion)});
    return;
  }
  case TermKind::TypeLambda: {
    const auto &abstraction = whole.as<TypeLambda>();
    term = abstraction.body;
    if (usesCoercions ? takesEvidence(program.types, whole.type)
                      : abstraction.delays)
      give(enclose(Kind::Closure, whole));
    return;
  }
  case TermKind::TypeApply: {
    const auto &apply = whole.as<TypeApply>();
    term = apply.operand;
    if (usesCoercions ? takesEvidence(program.types, term->type)
                      : apply.isDelayed)
      push({.awaiting = Awaiting::Function,
            .held = usesCoercions ? casts.bundle(apply.evidence, evidence)
                                  : Value()});
    return;
  }
  case TermKind::Pack:
    term = whole.as<Pack>().contents;
    return;
  }
}

void Machine::resumePart(const Term &whole, uint32_t index) {
  switch (whole.kind) {
  case TermKind::Apply: {
    const Term &argument = *whole.as<Apply>().argument;
    if (auto ready = isLazy ? delay(argument) : immediate(argument))
      return call(value, *ready);
    push({.awaiting = Awaiting::Argument, .held = value});
    term = &argument;
    return;
  }
  case TermKind::Let:
    variables =
        environments.bind(variables, whole.as<Let>().binding.variable, value);
    term = whole.as<Let>().body;
    return;
  case TermKind::Unpack:
    variables =
        environments.bind(variables, whole.as<Unpack>().contents, value);
    term = whole.as<Unpack>().body;
    return;
  case TermKind::LetRec: {
    VariableId variable = whole.as<LetRec>().bindings[index].variable;
    Object &slot = environments.lookup(variables, variable).object();
    slot.become(Kind::Evaluated);
    slot[0] = value;
    return evaluateGroup(whole.as<LetRec>(), index + 1);
  }
  case TermKind::If:
    term = value.asInteger() != 0 ? whole.as<If>().whenTrue
                                  : whole.as<If>().whenFalse;
    return;
  case TermKind::Case:
    return select(whole.as<Case>());
  case TermKind::Project:
    return give(value.as(Kind::Data)[whole.as<Project>().index]);
  case TermKind::Field:
    return give(fieldOf(value, whole.as<Field>().label.index()));
  default:
    operands.push_back(value);
    return evaluateOperands(whole, index + 1);
  }
}

/// Each variable stands for a thunk, which its right side fills.
void Machine::evaluateGroup(const LetRec &group, uint32_t index) {
  if (isLazy) {
    for (const Binding &binding : group.bindings) {
      Object &slot = environments.lookup(variables, binding.variable).object();
      Object &thunk = enclose(Kind::Suspended, *binding.value).object();
      slot.become(Kind::Suspended);
      std::copy(thunk.begin(), thunk.end(), slot.begin());
    }
  } else if (index < group.bindings.size()) {
    return descend(group, group.bindings[index].value, index);
  }
  term = group.body;
}

void Machine::evaluateOperands(const Term &whole, uint32_t index) {
  TermList parts = operandsOf(whole);
  bool delays = isLazy && whole.kind == TermKind::Intersect;
  for (; index < parts.size(); ++index) {
    const Term &part = *parts[index];
    if (auto ready = delays ? delay(part) : immediate(part)) {
      operands.push_back(*ready);
      continue;
    }
    descend(whole, &part, index);
    if (index + 1 == parts.size())
      frames.back().held = {};
    return;
  }

  size_t base = operands.size() - parts.size();
  if (whole.kind == TermKind::Operation) {
    const auto &operation = whole.as<Operation>();
    if (operation.primitive == Primitive::Escape ||
        operation.primitive == Primitive::Exit) {
      Value operand = operands[base];
      operands.resize(base);
      return jump(operation, operand);
    }
  }
  give(combine(whole, {operands.data() + base, parts.size()}));
  operands.resize(base);
}

Value Machine::combine(const Term &whole, std::span<const Value> parts) {
  const TypeStore &types = program.types;
  switch (whole.kind) {
  case TermKind::Operation:
    return primitives.perform(whole.as<Operation>(), parts);
  case TermKind::Record: {
    std::vector<std::pair<uint32_t, Value>> fields;
    for (Symbol label : whole.as<Record>().labels)
      fields.emplace_back(label.index(), parts[fields.size()]);
    return heap.record(std::move(fields));
  }
  case TermKind::Construct:
    if (const Datatype *datatype = values::findDatatype(types, whole.type);
        datatype && datatype->isMachineInteger &&
        (parts.empty() || parts[0].isInteger()))
      return parts.empty()
                 ? Value::integer(0)
                 : values::checkedInteger(parts[0].asInteger() + 1, whole.span);
    return heap.make(Kind::Data, whole.as<Construct>().tag.index(), parts);
  case TermKind::Intersect: {
    std::vector<Value> entries;
    for (size_t n = 0; n < parts.size(); ++n) {
      if (types.isFlatIntersection(whole.type) &&
          types.isFlatIntersection(whole.as<Intersect>().parts[n]->type))
        entries.insert(entries.end(), parts[n].as(Kind::Data).begin(),
                       parts[n].object().end());
      else
        entries.push_back(parts[n]);
    }
    return heap.make(Kind::Data, 0, entries);
  }
  default:
    return heap.make(Kind::Data, 0, parts);
  }
}

void Machine::select(const Case &choice) {
  Value outer = variables;
  for (const Branch &branch : choice.branches) {
    if (match(*branch.pattern, value)) {
      term = branch.body;
      return;
    }
    variables = outer;
  }
  internalError("no branch of a case matches");
}

bool Machine::match(const Pattern &pattern, Value subject) {
  checkStackDepth();
  switch (pattern.kind) {
  case PatternKind::Wildcard:
    return true;
  case PatternKind::Bind:
    variables = environments.bind(variables, pattern.variable, subject);
    return true;
  case PatternKind::Literal:
    return equals(pattern.literal, subject);
  case PatternKind::Among:
    return std::find(pattern.tags.begin(), pattern.tags.end(),
                     constructorOf(subject)) != pattern.tags.end() &&
           match(*pattern.parts[0], subject);
  case PatternKind::Coerce:
    if (usesCoercions)
      subject = casts.convert(pattern.coercion, subject, evidence);
    return match(*pattern.parts[0], subject);
  case PatternKind::Construct:
    if (constructorOf(subject) != pattern.tag)
      return false;
    if (subject.isInteger())
      return pattern.parts.empty() ||
             match(*pattern.parts[0], Value::integer(subject.asInteger() - 1));
    break;
  case PatternKind::Tuple:
    break;
  }
  for (size_t n = 0; n < pattern.parts.size(); ++n)
    if (!match(*pattern.parts[n], subject.as(Kind::Data)[n]))
      return false;
  return true;
}

} // namespace subsume::interpreter
