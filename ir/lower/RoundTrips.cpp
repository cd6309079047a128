#include "ir/lower/RoundTrips.h"

#include "support/DeepStack.h"

#include <unordered_set>

namespace subsume::lowering {

namespace {

enum WrapperField : uint8_t { Code, FormerType, FormerFunction };

using TypeGraph = std::map<TypeId, std::vector<TypeId>>;

/// Appends the types that are newly reached, each after those that it reaches.
void explore(const TypeGraph &graph, TypeId type,
             std::unordered_set<TypeId> &seen, std::vector<TypeId> &reached) {
  if (!seen.insert(type).second)
    return;
  checkStackDepth();
  if (auto found = graph.find(type); found != graph.end())
    for (TypeId next : found->second)
      explore(graph, next, seen, reached);
  reached.push_back(type);
}

/// Kosaraju's strongly connected components, each named by one of its types.
std::unordered_map<TypeId, TypeId>
componentsOf(const std::vector<Crossing> &crossings) {
  TypeGraph forward, backward;
  for (const Crossing &crossing : crossings) {
    forward[crossing.source].push_back(crossing.target);
    backward[crossing.target].push_back(crossing.source);
  }
  std::unordered_set<TypeId> seen;
  std::vector<TypeId> order;
  for (const auto &[type, targets] : forward)
    explore(forward, type, seen, order);
  seen.clear();
  std::unordered_map<TypeId, TypeId> components;
  for (auto root = order.rbegin(); root != order.rend(); ++root) {
    std::vector<TypeId> members;
    explore(backward, *root, seen, members);
    for (TypeId member : members)
      components[member] = *root;
  }
  return components;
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
  std::unordered_map<TypeId, TypeId> components = componentsOf(crossings);
  std::unordered_set<TypeId> wrapping;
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
