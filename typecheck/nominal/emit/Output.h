// The program's items.
//
// With erased coercions a name is one variable, whatever its members. A `def`
// is compiled once, and a `fun` once from all its equations, after its last
// `extend`. With explicit coercions each member is compiled apart, from its own
// typing, and a use names the member that its typing chose (Frade 9.8).
#pragma once

#include "typecheck/nominal/emit/Upcasts.h"

namespace subsume::nominal {

/// A new member of a `fun`, with the equations that are live at it.
struct TypedMember {
  Global *function;
  size_t index;
  Binding binding;
};

/// `\x1 .. xn. case (x1, .., xn) of equations`, under the member's signature.
Binding bindingOf(Context &context, const Global &function,
                  const Member &member, const std::vector<Branch> &equations);

class Output {
public:
  explicit Output(Context &context);

  Upcasts upcasts;

  void assume(Global &global, Span span);
  void define(const Definition &definition, Span span);
  void defineMembers(std::span<const TypedMember> members, Span span);
  /// The right side of the one binding.
  const core::Term *termOf(const Definition &definition);
  /// Brings each erased `fun` up to date with its equations.
  void completeFunctions();
  void finish();

private:
  core::VariableId declare(const Global &global, TypeId type);
  void dropUnusedValues();
  bool keepsNatAsInteger() const;

  Context &context;
  core::Program &program;
  /// The item of each erased `fun`, and those that have changed.
  std::unordered_map<const Global *, size_t> itemOf;
  std::vector<const Global *> outdated;
  /// The runs of items that each evaluate one `def` at several types.
  std::vector<std::pair<size_t, size_t>> alternatives;
};

} // namespace subsume::nominal
