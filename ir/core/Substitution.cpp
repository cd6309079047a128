// Substitution on interned types. Each operation is one walk that skips the
// nodes whose cached facts show that they cannot change, and visits each other
// node once for each depth of binders at which it stands.

#include "ir/core/Types.h"
#include "support/DeepStack.h"
#include "support/PairTable.h"

#include <unordered_set>

namespace subsume {
namespace {

/// The binders of each count between the root of a walk and a node.
struct Depth {
  uint32_t mu = 0, bound = 0;
};

/// `affects(node, depth)` tells whether a node may change, and
/// `replace(leaf, depth)` what an index or a variable that does becomes.
template <typename Affects, typename Replace> class Rewriter {
public:
  Rewriter(TypeStore &types, Affects affects, Replace replace)
      : types(types), affects(affects), replace(replace) {}

  TypeId rewrite(TypeId type, Depth depth = {}) {
    if (!affects(types[type], depth))
      return type;
    if (types.operands(type).empty())
      return replace(type, depth);
    uint32_t depthId =
        *depths.insert(depth.mu, depth.bound, depths.size()).first;
    if (TypeId *known = done.find(type, depthId))
      return *known;
    checkStackDepth();
    TypeId result = rewriteOperands(type, depth);
    done.insert(type, depthId, result);
    if (result != type)
      keepNames(type, result, depth);
    return result;
  }

private:
  TypeId rewriteOperands(TypeId type, Depth depth) {
    TypeList operands = types.operands(type);
    uint32_t mu = depth.mu + (types.is(type, TypeKind::Mu) ? 1 : 0);
    std::vector<TypeId> parts(operands.size());
    for (size_t i = 0; i < operands.size(); ++i)
      parts[i] = rewrite(operands[i],
                         {mu, depth.bound + types.variablesBoundAt(type, i)});
    return types.rebuild(type, parts);
  }

  void keepNames(TypeId type, TypeId result, Depth depth) {
    if (types.binderNames(result).empty())
      types.nameBinders(result, types.binderNames(type));
    const Spelling *found = types.spellingOf(type);
    if (!found || found->arguments.empty() || types.spellingOf(result))
      return;
    Spelling spelling = *found;
    std::vector<TypeId> arguments;
    for (TypeId argument : spelling.arguments)
      arguments.push_back(rewrite(argument, depth));
    types.spell(result, {spelling.name, arguments});
  }

  TypeStore &types;
  Affects affects;
  Replace replace;
  PairTable<uint32_t> depths;
  PairTable<TypeId> done;
};

/// Whether `index` of the count that `loose` measures is loose in `root`.
template <typename BindersAt>
bool usesIndex(const TypeStore &types, TypeId root, uint32_t index,
               uint32_t TypeNode::*loose, BindersAt bindersAt) {
  PairTable<bool> seen;
  std::vector<std::pair<TypeId, uint32_t>> pending{{root, index}};
  while (!pending.empty()) {
    auto [type, wanted] = pending.back();
    pending.pop_back();
    TypeNode node = types[type];
    if (node.*loose == wanted + 1)
      return true;
    if (node.*loose > wanted && seen.insert(type, wanted, true).second)
      for (size_t i = 0; i < node.operands.size(); ++i)
        pending.emplace_back(node.operands[i], wanted + bindersAt(type, i));
  }
  return false;
}

} // namespace

TypeId TypeStore::shift(TypeId type, uint32_t muBinders,
                        uint32_t quantifiedVariables) {
  auto affects = [&](const TypeNode &node, Depth depth) {
    return (muBinders > 0 && node.looseMu > depth.mu) ||
           (quantifiedVariables > 0 && node.looseBound > depth.bound);
  };
  auto replace = [&](TypeId leaf, Depth) {
    return is(leaf, TypeKind::MuIndex)
               ? muIndex(payload(leaf) + muBinders)
               : boundIndex(payload(leaf) + quantifiedVariables);
  };
  return Rewriter(*this, affects, replace).rewrite(type);
}

TypeId TypeStore::instantiate(TypeId body, TypeList arguments) {
  if (arguments.empty())
    return body;
  auto affects = [](const TypeNode &node, Depth depth) {
    return node.looseBound > depth.bound;
  };
  auto replace = [&](TypeId leaf, Depth depth) {
    uint32_t outside = payload(leaf) - depth.bound;
    if (outside >= arguments.size())
      return boundIndex(payload(leaf) - arguments.size());
    return shift(arguments[arguments.size() - 1 - outside], depth.mu,
                 depth.bound);
  };
  return Rewriter(*this, affects, replace).rewrite(body);
}

TypeId TypeStore::abstract(TypeId type, TypeList abstracted) {
  if (abstracted.empty())
    return type;
  uint32_t lowestLevel = ~uint32_t{0};
  std::unordered_map<TypeId, uint32_t> indexOf;
  for (size_t i = 0; i < abstracted.size(); ++i) {
    // A name under `<: Bot` means Bot, which is no variable to abstract.
    if (!is(abstracted[i], TypeKind::Variable))
      continue;
    lowestLevel = std::min(lowestLevel, nodes[index(abstracted[i])].level);
    indexOf[abstracted[i]] = abstracted.size() - 1 - i;
  }
  auto affects = [&](const TypeNode &node, Depth depth) {
    return node.level >= lowestLevel || node.looseBound > depth.bound;
  };
  auto replace = [&](TypeId leaf, Depth depth) {
    if (is(leaf, TypeKind::BoundIndex))
      return boundIndex(payload(leaf) + abstracted.size());
    auto found = indexOf.find(leaf);
    return found == indexOf.end() ? leaf
                                  : boundIndex(depth.bound + found->second);
  };
  return Rewriter(*this, affects, replace).rewrite(type);
}

TypeId TypeStore::instantiateMu(TypeId body, TypeId argument) {
  auto affects = [](const TypeNode &node, Depth depth) {
    return node.looseMu > depth.mu;
  };
  auto replace = [&](TypeId leaf, Depth depth) {
    return payload(leaf) == depth.mu ? shift(argument, depth.mu, depth.bound)
                                     : muIndex(payload(leaf) - 1);
  };
  return Rewriter(*this, affects, replace).rewrite(body);
}

TypeId TypeStore::unfold(TypeId recursive) {
  bool isName = is(recursive, TypeKind::Named);
  if (isName && operands(recursive).empty())
    return recursiveNameOf(recursive).body;
  if (auto known = unfoldings.find(recursive); known != unfoldings.end())
    return known->second;
  TypeId unfolded =
      isName ? instantiate(recursiveNameOf(recursive).body, operands(recursive))
             : instantiateMu(body(recursive), recursive);
  unfoldings.emplace(recursive, unfolded);
  return unfolded;
}

std::vector<TypeId>
TypeStore::fieldsOf(TypeId data, const Datatype::Constructor &constructor) {
  std::vector<TypeId> fields = constructor.fields;
  for (TypeId &field : fields)
    field = instantiate(field, operands(data));
  return fields;
}

bool TypeStore::mentions(TypeId type, TypeId variable) const {
  if (!is(variable, TypeKind::Variable))
    return false;
  uint32_t level = nodes[index(variable)].level;
  std::unordered_set<TypeId> seen;
  std::vector<TypeId> pending{type};
  while (!pending.empty()) {
    TypeId next = pending.back();
    pending.pop_back();
    if (next == variable)
      return true;
    if (nodes[index(next)].level >= level && seen.insert(next).second)
      pending.insert(pending.end(), operands(next).begin(),
                     operands(next).end());
  }
  return false;
}

bool TypeStore::usesMuVariable(TypeId body) const {
  return usesIndex(
      *this, body, 0, &TypeNode::looseMu,
      [&](TypeId type, size_t) { return is(type, TypeKind::Mu) ? 1U : 0U; });
}

bool TypeStore::usesBoundIndex(TypeId type, uint32_t index) const {
  return usesIndex(*this, type, index, &TypeNode::looseBound,
                   [&](TypeId parent, size_t operand) {
                     return variablesBoundAt(parent, operand);
                   });
}

} // namespace subsume
