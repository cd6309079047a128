// `print`, as code: one function for each type that is printed, so a type that
// is small as a graph gives little code. A datatype or a recursive name may
// apply itself to ever larger arguments, so it has one function for all of
// them, which takes their printers.
#pragma once

#include "ir/lower/Layout.h"

namespace subsume::lowering {

class Printers {
public:
  Printers(Output &output, Layout &layout)
      : output(output), types(output.types), layout(layout) {}

  void printLine(Builder &builder, Atom value, TypeId type);
  /// Writes the functions that the code so far has called for.
  void finish();

private:
  /// Decides quotes and parentheses. It is the last argument of a printer.
  enum Position : uint8_t { Whole, Part, Payload };
  /// The variables that stand for the parameters of the type whose function is
  /// being written. Its first arguments are their printers.
  using Parameters = std::span<const TypeId>;
  struct Request {
    TypeId type;
    Parameters parameters;
    FunctionId function;
  };
  struct Site {
    Builder &builder;
    Parameters parameters;
  };
  struct View {
    Atom value;
    TypeId type;
  };

  void print(Site site, View view, Atom position);
  void printText(Site site, std::string_view text);
  /// The function for `type`, with the printers that it takes first.
  std::pair<FunctionId, Atoms> functionFor(Site site, TypeId type);
  FunctionId declare(TypeId type, Parameters parameters);
  Parameters parametersOf(TypeId applied);

  void write(Site site, View view, Atom position);
  void writeApplied(Site site, View view, Atom position);
  void writeNumber(Site site, View view, Atom position);
  void writeRecord(Site site, const std::vector<View> &records);
  void writeAlternatives(Site site, View view, Atom position);
  void writeTag(Site site, Symbol tag, const std::vector<View> &payloads,
                Atom position);
  void writeIntersection(Site site, View view, Atom position);
  std::vector<View> operandsOf(Site site, const std::vector<View> &views);
  void when(Site site, Atom condition, std::string_view text);

  Output &output;
  TypeStore &types;
  Layout &layout;
  std::unordered_map<TypeId, FunctionId> functions;
  std::map<std::pair<TypeKind, uint32_t>, std::vector<TypeId>> parameters;
  std::vector<Request> unwritten;
};

} // namespace subsume::lowering
