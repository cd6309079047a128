#include "ir/lower/Printers.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace subsume::lowering {

namespace {

Atom isAt(Builder &builder, Atom position, int64_t wanted) {
  return builder.primitive(Op::IntEq, {position, Atom::integer(wanted)});
}

} // namespace

void Printers::printLine(Builder &builder, Atom value, TypeId type) {
  Site site{builder, {}};
  print(site, {value, type}, Atom::integer(Whole));
  printText(site, "\n");
}

void Printers::finish() {
  while (!unwritten.empty()) {
    Request request = unwritten.back();
    unwritten.pop_back();
    Builder builder(output.module, request.function);
    size_t first = request.parameters.size();
    write({builder, request.parameters}, {builder.param(first), request.type},
          builder.param(first + 1));
    builder.ret({});
  }
}

void Printers::print(Site site, View view, Atom position) {
  auto [function, arguments] = functionFor(site, view.type);
  arguments.insert(arguments.end(), {view.value, position});
  site.builder.call(function, std::move(arguments));
}

void Printers::printText(Site site, std::string_view text) {
  site.builder.primitive(Op::PrintString, {output.text(text)});
}

void Printers::when(Site site, Atom condition, std::string_view text) {
  auto printIt = [&] {
    printText(site, text);
    return Atom();
  };
  choose(site.builder, condition, printIt, [] { return Atom(); });
}

std::pair<FunctionId, Atoms> Printers::functionFor(Site site, TypeId type) {
  // The parameters are fresh, so no other variable has as high a level.
  if (site.parameters.empty() ||
      types[type].level < types[site.parameters[0]].level)
    return {declare(type, {}), {}};
  Atoms printers = paramsFrom(site.builder, 0);
  printers.resize(site.parameters.size());
  return {declare(type, site.parameters), std::move(printers)};
}

FunctionId Printers::declare(TypeId type, Parameters parameters) {
  auto [entry, isNew] = functions.try_emplace(type);
  if (isNew) {
    entry->second =
        declareFunction(output.module, "print", parameters.size() + 2);
    output.module.functions[entry->second].cold = true;
    unwritten.push_back({type, parameters, entry->second});
  }
  return entry->second;
}

Printers::Parameters Printers::parametersOf(TypeId applied) {
  std::vector<TypeId> &variables =
      parameters[{types.kind(applied), types.payload(applied)}];
  while (variables.size() < types.operands(applied).size())
    variables.push_back(types.freshVariable({}));
  return variables;
}

void Printers::write(Site site, View view, Atom position) {
  Builder &builder = site.builder;
  auto [value, type] = view;
  switch (types.kind(type)) {
  case TypeKind::Int:
  case TypeKind::Real:
    return writeNumber(site, view, position);
  case TypeKind::Bool:
    builder.primitive(Op::PrintString,
                      {choose(
                          builder, value, [&] { return output.text("true"); },
                          [&] { return output.text("false"); })});
    return;
  case TypeKind::String:
    choose(
        builder, isAt(builder, position, Whole),
        [&] { return builder.primitive(Op::PrintString, {view.value}); },
        [&] { return builder.primitive(Op::PrintQuoted, {view.value}); });
    return;
  case TypeKind::Unit:
    return printText(site, "()");
  case TypeKind::Top:
    return printText(site, "<top>");
  case TypeKind::Bot:
    return;
  case TypeKind::Tuple: {
    uint32_t index = 0;
    for (TypeId component : types.operands(type)) {
      printText(site, index == 0 ? "(" : ", ");
      print(site, {builder.field(value, plainTag, index++), component},
            Atom::integer(Part));
    }
    return printText(site, ")");
  }
  case TypeKind::Record:
    return writeRecord(site, {view});
  case TypeKind::Variant:
    return writeAlternatives(site, view, position);
  case TypeKind::Intersection:
    return writeIntersection(site, view, position);
  case TypeKind::Mu:
  case TypeKind::Named:
  case TypeKind::Data:
    return writeApplied(site, view, position);
  case TypeKind::Staged:
    return print(site, {value, types.operands(type)[0]}, position);
  case TypeKind::Variable: {
    auto found =
        std::find(site.parameters.begin(), site.parameters.end(), type);
    if (found != site.parameters.end()) {
      builder.apply(builder.param(found - site.parameters.begin()),
                    {value, position});
      return;
    }
    TypeVariable variable = types.variableOf(type);
    bool hasBound = variable.boundKind == BoundKind::Upper;
    return print(site, {value, hasBound ? variable.bound : topType}, position);
  }
  default:
    printText(site, "<fun>");
  }
}

void Printers::writeApplied(Site site, View view, Atom position) {
  Builder &builder = site.builder;
  auto [value, type] = view;
  if (!types.is(type, TypeKind::Mu)) {
    Parameters variables = parametersOf(type);
    TypeId generic =
        types.make(types.kind(type), variables, types.payload(type));
    if (generic != type) {
      Atoms arguments;
      for (TypeId argument : types.operands(type)) {
        auto [function, printers] = functionFor(site, argument);
        auto own =
            std::find(site.parameters.begin(), site.parameters.end(), argument);
        arguments.push_back(
            own != site.parameters.end()
                ? builder.param(own - site.parameters.begin())
                : builder.closure(function, std::move(printers)));
      }
      arguments.insert(arguments.end(), {value, position});
      builder.call(declare(generic, variables), std::move(arguments));
      return;
    }
  }
  if (types.is(type, TypeKind::Data))
    return writeAlternatives(site, view, position);
  const core::Program &program = output.program;
  if (program.mode == CoercionMode::Naive &&
      program.semantics.boxesRecursiveTypes)
    value = builder.field(value, plainTag, 0);
  print(site, {value, types.unfold(type)}, position);
}

void Printers::writeNumber(Site site, View view, Atom position) {
  Builder &builder = site.builder;
  bool isInt = view.type == intType;
  auto isNegative = [&] {
    if (isInt)
      return builder.primitive(Op::IntLt, {view.value, Atom::integer(0)});
    // Its reciprocal shows the sign of -0.0, and the sum keeps that of -inf.
    Atom reciprocal =
        builder.primitive(Op::RealDiv, {builder.real(1), view.value});
    Atom sum = builder.primitive(Op::RealAdd, {view.value, reciprocal});
    return builder.primitive(Op::RealLt, {sum, builder.real(0)});
  };
  Atom enclosed = choose(builder, isAt(builder, position, Payload), isNegative,
                         [] { return Atom::integer(0); });
  when(site, enclosed, "(");
  builder.primitive(isInt ? Op::PrintInt : Op::PrintReal, {view.value});
  when(site, enclosed, ")");
}

/// Fuses several records into one.
void Printers::writeRecord(Site site, const std::vector<View> &records) {
  std::map<Symbol, std::vector<View>> byLabel;
  for (View record : records)
    for (TypeId member : types.operands(record.type))
      byLabel[types.label(member)].push_back(record);

  std::string separator = "{";
  for (auto &[label, views] : byLabel) {
    printText(site, std::exchange(separator, ", ") + label.str() + " = ");
    for (View &view : views)
      view = {layout.field(site.builder, view.value, view.type, label),
              types.fieldType(*types.findMember(view.type, label))};
    std::vector<TypeId> operandTypes;
    Atoms entries;
    for (View operand : operandsOf(site, views)) {
      operandTypes.push_back(operand.type);
      entries.push_back(operand.value);
    }
    Atom whole = entries.empty() ? Atom() : entries[0];
    if (entries.size() > 1 && output.program.derivesCoercions())
      whole = site.builder.block(plainTag, std::move(entries));
    print(site, {whole, types.intersection(operandTypes)}, Atom::integer(Part));
  }
  printText(site, byLabel.empty() ? "{}" : "}");
}

void Printers::writeAlternatives(Site site, View view, Atom position) {
  Builder &builder = site.builder;
  auto [value, type] = view;
  std::vector<Alternative> alternatives = layout.alternatives(type);
  bool isInteger = layout.isMachineInteger(type);
  std::vector<Arm> arms;
  for (auto [name, arity] : alternatives)
    arms.push_back(
        armFor(*layout.tagOf(type, name), arity, builder.newBlock()));
  if (isInteger)
    arms = {{Arm::Kind::Immediate, 0, arms[0].target},
            {Arm::Kind::Default, 0, arms[1].target}};
  builder.switchOn(value, arms);

  for (size_t n = 0; n < arms.size(); ++n) {
    builder.enter(arms[n].target);
    std::vector<TypeId> fields;
    if (types.is(type, TypeKind::Data)) {
      fields = types.fieldsOf(type, types.datatypeOf(type).constructors[n]);
    } else {
      TypeList payloads = types.operands(types.operands(type)[n]);
      fields.assign(payloads.begin(), payloads.end());
    }
    std::vector<View> payloads;
    for (TypeId field : fields)
      payloads.push_back(
          {isInteger ? builder.primitive(Op::IntSub, {value, Atom::integer(1)})
                     : builder.field(value, arms[n].key, payloads.size()),
           field});
    writeTag(site, alternatives[n].name, payloads, position);
    builder.ret({});
  }
  builder.enter(builder.newBlock());
}

void Printers::writeTag(Site site, Symbol tag,
                        const std::vector<View> &payloads, Atom position) {
  if (payloads.empty())
    return printText(site, tag.text());
  Atom enclosed = isAt(site.builder, position, Payload);
  when(site, enclosed, "(");
  printText(site, tag.text());
  for (View payload : payloads) {
    printText(site, " ");
    print(site, payload, Atom::integer(Payload));
  }
  when(site, enclosed, ")");
}

/// Without Top, and without the repeats that could not be seen.
std::vector<Printers::View>
Printers::operandsOf(Site site, const std::vector<View> &views) {
  std::vector<View> operands;
  std::unordered_set<TypeId> seen;
  for (auto [value, type] : views) {
    bool hasEntries = output.program.derivesCoercions() &&
                      types.is(type, TypeKind::Intersection);
    uint32_t index = 0;
    for (TypeId operand : types.intersected(type)) {
      Atom entry =
          hasEntries ? site.builder.field(value, plainTag, index++) : value;
      if (operand != topType && (output.program.semantics.printsAllOperands ||
                                 seen.insert(operand).second))
        operands.push_back({entry, operand});
    }
  }
  return operands;
}

void Printers::writeIntersection(Site site, View view, Atom position) {
  std::vector<View> operands = operandsOf(site, {view}), records;
  auto isRecord = [&](View one) {
    return types.is(one.type, TypeKind::Record);
  };
  std::erase_if(operands, [&](View operand) {
    if (isRecord(operand))
      records.push_back(operand);
    return isRecord(operand) && records.size() > 1;
  });
  if (operands.empty())
    return printText(site, "<top>");
  size_t count =
      output.program.semantics.printsAllOperands ? operands.size() : 1;
  for (size_t n = 0; n < count; ++n) {
    if (n > 0)
      printText(site, " ,, ");
    if (isRecord(operands[n]))
      writeRecord(site, records);
    else
      print(site, operands[n], count == 1 ? position : Atom::integer(Part));
  }
}

} // namespace subsume::lowering
