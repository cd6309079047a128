#include "ir/lower/RoundTrips.h"

#include "support/Components.h"

#include <unordered_set>

namespace subsume::lowering {

namespace {

enum WrapperField : uint8_t { Code, FormerType, FormerFunction };

/// For each type, the number of its strongly connected component.
std::unordered_map<TypeId, uint32_t>
componentsOf(const std::vector<Crossing> &crossings) {
  std::unordered_map<TypeId, uint32_t> numbers;
  for (const Crossing &crossing : crossings)
    for (TypeId type : {crossing.source, crossing.target})
      numbers.try_emplace(type, numbers.size());
  NodeLists targets(numbers.size());
  for (const Crossing &crossing : crossings)
    targets[numbers[crossing.source]].push_back(numbers[crossing.target]);
  std::vector<uint32_t> componentOf(numbers.size());
  NodeLists components = stronglyConnected(targets);
  for (uint32_t component = 0; component < components.size(); ++component)
    for (uint32_t node : components[component])
      componentOf[node] = component;
  for (auto &[type, number] : numbers)
    number = componentOf[number];
  return numbers;
}

Atom nameOf(TypeId type) { return Atom::integer(static_cast<uint32_t>(type)); }

/// Leaves for `otherwise` if `function` is a plain closure.
void requireWrapper(Builder &builder, Atom function, BlockId otherwise) {
  BlockId wrapper = builder.newBlock();
  builder.switchOn(function, {{Arm::Kind::Block, plainTag, wrapper},
                              {Arm::Kind::Default, 0, otherwise}});
  builder.enter(wrapper);
}

/// From a function and a type, gives the wrapper in the function's history that
/// took it from that type, or else a plain closure.
void writeSearch(Builder &builder, FunctionId self) {
  Atom function = builder.param(0), wanted = builder.param(1);
  BlockId done = builder.newBlock();
  requireWrapper(builder, function, done);
  Atom type = builder.field(function, plainTag, FormerType);
  require(builder, builder.primitive(Op::IntNe, {type, wanted}), done);
  builder.ret(builder.call(
      self, {builder.field(function, plainTag, FormerFunction), wanted}));
  builder.enter(done);
  builder.ret(function);
}

} // namespace

RoundTrips::RoundTrips(const std::vector<Crossing> &crossings) {
  std::unordered_map<TypeId, uint32_t> components = componentsOf(crossings);
  std::unordered_set<uint32_t> wrapping;
  for (auto [source, target, needsWrapper] : crossings)
    if (needsWrapper && components[source] == components[target])
      wrapping.insert(components[source]);
  for (auto [type, component] : components)
    if (wrapping.contains(component))
      circles[type] = component;
}

bool RoundTrips::includes(TypeId source, TypeId target) const {
  return circles.contains(source) && circles.contains(target) &&
         circles.at(source) == circles.at(target);
}

void RoundTrips::returnCrossed(Output &output, Builder &builder, Atom function,
                               TypeId source, TypeId target,
                               const std::function<Atom()> &wrap) {
  Atom found = builder.call(output.helper("findWrapper", 2, writeSearch),
                            {function, nameOf(target)});
  BlockId isNew = builder.newBlock();
  requireWrapper(builder, found, isNew);
  builder.ret(builder.field(found, plainTag, FormerFunction));
  builder.enter(isNew);
  builder.ret(builder.block(plainTag, {wrap(), nameOf(source), function}));
}

Atom RoundTrips::apply(Builder &builder, Atom function,
                       const Atoms &arguments) const {
  if (empty())
    return builder.apply(function, arguments);
  for (Atom argument : arguments) {
    BlockId plain = builder.newBlock(), call = builder.newBlock(1);
    requireWrapper(builder, function, plain);
    builder.jump(call, {builder.field(function, plainTag, Code)});
    builder.enter(plain);
    builder.jump(call, {function});
    builder.enter(call);
    function = builder.apply(builder.blockParam(call, 0), {argument});
  }
  return function;
}

} // namespace subsume::lowering
