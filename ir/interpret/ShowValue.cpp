#include "ir/interpret/ShowValue.h"

#include "ir/interpret/Casts.h"
#include "ir/values/PurePrimitives.h"
#include "support/Interrupt.h"

#include <ostream>
#include <unordered_set>
#include <utility>

namespace subsume::interpreter {

namespace {

enum class Position : uint8_t { Whole, Part, Payload };

struct View {
  Value value;
  TypeId type;
};

/// What is still to write: a text, and then a value if there are views of one.
/// Several views are the operands of an intersection.
struct Piece {
  std::string text;
  std::vector<View> views;
  Position position = Position::Part;
};

class ValueWriter {
public:
  ValueWriter(std::ostream &output, core::Program &program)
      : output(output), program(program), types(program.types) {}

  void write(View view) {
    pending.push_back({"", {view}, Position::Whole});
    while (!pending.empty() && output) {
      checkInterrupt();
      Piece piece = std::move(pending.back());
      pending.pop_back();
      output << piece.text;
      if (piece.views.size() == 1)
        writeView(piece.views[0], piece.position);
      else if (!piece.views.empty())
        writeIntersection(piece.views, piece.position);
      pending.insert(pending.end(), std::make_move_iterator(next.rbegin()),
                     std::make_move_iterator(next.rend()));
      next.clear();
    }
  }

private:
  void writeView(View view, Position position) {
    auto [value, type] = view;
    auto writeAs = [&](TypeId other) {
      next.push_back({"", {{view.value, other}}, position});
    };
    switch (types.kind(type)) {
    case TypeKind::Int:
      return writeNumber(std::to_string(value.asInteger()), position);
    case TypeKind::Real:
      return writeNumber(values::showReal(value.asNumber()), position);
    case TypeKind::Bool:
      output << (value.asInteger() != 0 ? "true" : "false");
      return;
    case TypeKind::String:
      return writeString(value.asString(), position);
    case TypeKind::Unit:
      output << "()";
      return;
    case TypeKind::Top:
      output << "<top>";
      return;
    case TypeKind::Tuple:
      for (TypeId component : types.operands(type))
        next.push_back({next.empty() ? "(" : ", ",
                        {{value.as(Kind::Data)[next.size()], component}}});
      return next.push_back({")"});
    case TypeKind::Record:
      return writeRecord({view});
    case TypeKind::Variant:
    case TypeKind::Data:
      return writeConstructed(view, position);
    case TypeKind::Intersection:
      return writeIntersection({view}, position);
    case TypeKind::Mu:
    case TypeKind::Named:
      return writeAs(types.unfold(type));
    case TypeKind::Staged:
      return writeAs(types.operands(type)[0]);
    case TypeKind::Variable: {
      TypeVariable variable = types.variableOf(type);
      return writeAs(variable.boundKind == BoundKind::Upper ? variable.bound
                                                            : topType);
    }
    default:
      output << "<fun>";
    }
  }

  void writeNumber(const std::string &text, Position position) {
    bool enclosed = position == Position::Payload && text[0] == '-';
    output << (enclosed ? "(" + text + ")" : text);
  }

  void writeString(std::string_view text, Position position) {
    if (position == Position::Whole) {
      output << text;
      return;
    }
    output << '"';
    for (char byte : text) {
      if (byte == '\n' || byte == '\t' || byte == '\\' || byte == '"')
        output << '\\';
      output << (byte == '\n' ? 'n' : byte == '\t' ? 't' : byte);
    }
    output << '"';
  }

  /// Fuses several records into one.
  void writeRecord(const std::vector<View> &records) {
    std::map<Symbol, std::vector<View>> fields;
    for (auto [value, type] : records)
      for (TypeId member : types.operands(type))
        fields[types.label(member)].push_back(
            {fieldOf(value, types.label(member).index()),
             types.fieldType(member)});
    next.push_back({"{"});
    const char *separator = "";
    for (auto &[label, views] : fields)
      next.push_back({std::exchange(separator, ", ") + label.str() + " = ",
                      std::move(views)});
    next.push_back({"}"});
  }

  void writeConstructed(View view, Position position) {
    auto [tag, payloads] = takeApart(view);
    bool enclosed = position == Position::Payload && !payloads.empty();
    output << (enclosed ? "(" : "") << tag.text();
    for (View payload : payloads)
      next.push_back({" ", {payload}, Position::Payload});
    if (enclosed && !pending.empty() && pending.back().views.empty() &&
        pending.back().text.starts_with(')') &&
        pending.back().text.ends_with(')'))
      pending.back().text += ')'; // A long list then needs no long stack.
    else if (enclosed)
      next.push_back({")"});
  }

  std::pair<Symbol, std::vector<View>> takeApart(View view) {
    auto [value, type] = view;
    if (value.isInteger() && value.asInteger() == 0)
      return {Symbol("Z"), {}};
    if (value.isInteger()) {
      Symbol successor("S");
      return {successor,
              {{Value::integer(value.asInteger() - 1),
                payloadTypes(type, successor)[0]}}};
    }
    Symbol tag = Symbol::fromIndex(value.as(Kind::Data).tag);
    std::vector<View> payloads;
    for (TypeId payload : payloadTypes(type, tag))
      payloads.push_back({value.object()[payloads.size()], payload});
    return {tag, std::move(payloads)};
  }

  std::vector<TypeId> payloadTypes(TypeId type, Symbol tag) {
    if (types.is(type, TypeKind::Data)) {
      for (const auto &constructor : types.datatypeOf(type).constructors)
        if (constructor.name == tag)
          return types.fieldsOf(type, constructor);
    } else if (std::optional<TypeId> member = types.findMember(type, tag)) {
      TypeList payloads = types.operands(*member);
      return {payloads.begin(), payloads.end()};
    }
    internalError("a printed value has a tag that its type lacks");
  }

  /// Without Top, and without the repeats that could not be seen.
  std::vector<View> operandsOf(const std::vector<View> &views) {
    std::vector<View> operands;
    std::unordered_set<TypeId> seen;
    for (auto [value, type] : views) {
      bool hasEntries =
          followsCoercions(program) && types.is(type, TypeKind::Intersection);
      size_t index = 0;
      for (TypeId operand : types.intersected(type)) {
        Value entry = hasEntries ? value.as(Kind::Data)[index++] : value;
        if (operand != topType && (program.semantics.printsAllOperands ||
                                   seen.insert(operand).second))
          operands.push_back({entry, operand});
      }
    }
    return operands;
  }

  void writeIntersection(const std::vector<View> &views, Position position) {
    std::vector<View> shown, records;
    for (View operand : operandsOf(views)) {
      bool isRecord = types.is(operand.type, TypeKind::Record);
      if (!isRecord || records.empty())
        shown.push_back(operand);
      if (isRecord)
        records.push_back(operand);
    }
    if (shown.empty())
      shown.push_back({{}, topType});
    if (!program.semantics.printsAllOperands)
      shown.resize(1);
    for (View operand : shown) {
      if (!next.empty())
        next.push_back({" ,, "});
      if (types.is(operand.type, TypeKind::Record))
        writeRecord(records);
      else
        next.push_back(
            {"", {operand}, shown.size() == 1 ? position : Position::Part});
    }
  }

  std::ostream &output;
  core::Program &program;
  TypeStore &types;
  /// The last comes first.
  std::vector<Piece> pending;
  /// The parts of the value that is being written, in order.
  std::vector<Piece> next;
};

} // namespace

void showValue(std::ostream &output, core::Program &program, Value value,
               TypeId type) {
  ValueWriter(output, program).write({value, type});
}

} // namespace subsume::interpreter
