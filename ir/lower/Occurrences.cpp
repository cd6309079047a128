#include "ir/lower/Occurrences.h"

#include "support/DeepStack.h"

namespace subsume::lowering {

using core::Pattern;

OccurrenceId Occurrences::intern(const Node &node) {
  auto [entry, isNew] =
      ids.try_emplace({node.parent, node.path, node.key},
                      static_cast<OccurrenceId>(nodes.size()));
  if (isNew)
    nodes.push_back(node);
  return entry->second;
}

OccurrenceId Occurrences::field(OccurrenceId parent, uint32_t tag,
                                uint32_t index) {
  return intern({parent, Path::Field, uint64_t{tag} << 32 | index});
}

OccurrenceId Occurrences::view(OccurrenceId parent, const Pattern &pattern) {
  ConversionId conversion = context.conversions.of(pattern.coercion);
  if (conversion == noConversion)
    return parent;
  return intern(
      {parent, Path::View, static_cast<uint32_t>(conversion), &pattern});
}

OccurrenceId Occurrences::predecessor(OccurrenceId parent) {
  return intern({parent, Path::Predecessor});
}

OccurrenceId Occurrences::isZero(OccurrenceId parent) {
  return intern({parent, Path::IsZero});
}

OccurrenceId Occurrences::passes(OccurrenceId parent, const Pattern &pattern) {
  std::vector<Symbol> tags(pattern.tags.begin(), pattern.tags.end());
  auto test =
      tests.try_emplace({pattern.literal, std::move(tags)}, tests.size());
  return intern({parent, Path::Passes, test.first->second, &pattern});
}

Atom Occurrences::atomOf(OccurrenceId id) {
  Node &node = nodes[static_cast<uint32_t>(id)];
  if (!node.atom) {
    checkStackDepth();
    node.atom = compute(node, atomOf(node.parent));
    computed.push_back(id);
  }
  return *node.atom;
}

void Occurrences::forgetSince(size_t mark) {
  for (; computed.size() > mark; computed.pop_back())
    nodes[static_cast<uint32_t>(computed.back())].atom.reset();
}

Atom Occurrences::compute(const Node &node, Atom parent) {
  Builder &builder = context.builder;
  switch (node.path) {
  case Path::Field:
    return builder.field(parent, node.key >> 32, node.key & UINT32_MAX);
  case Path::View:
    return context.view(*node.pattern, parent);
  case Path::Predecessor:
    return builder.primitive(Op::IntSub, {parent, Atom::integer(1)});
  case Path::IsZero:
    return builder.primitive(Op::IntEq, {parent, Atom::integer(0)});
  case Path::Passes:
    break;
  }
  if (node.pattern->kind == core::PatternKind::Among)
    return isAmong(*node.pattern, parent);
  const core::Constant &literal = node.pattern->literal;
  if (const auto *real = std::get_if<double>(&literal))
    return builder.primitive(Op::RealEq, {parent, builder.real(*real)});
  Atom text = context.output.text(std::get<std::string_view>(literal));
  Atom order = builder.primitive(Op::StringCompare, {parent, text});
  return builder.primitive(Op::IntEq, {order, Atom::integer(0)});
}

Atom Occurrences::isAmong(const Pattern &pattern, Atom value) {
  Builder &builder = context.builder;
  BlockId yes = builder.newBlock(), no = builder.newBlock();
  BlockId done = builder.newBlock(1);
  std::vector<Arm> arms;
  if (context.layout.isMachineInteger(pattern.type)) {
    auto targetOf = [&](std::string_view name) {
      return std::count(pattern.tags.begin(), pattern.tags.end(), Symbol(name))
                 ? yes
                 : no;
    };
    arms = {{Arm::Kind::Immediate, 0, targetOf("Z")},
            {Arm::Kind::Default, 0, targetOf("S")}};
  } else {
    for (Symbol name : pattern.tags)
      if (std::optional<uint32_t> tag =
              context.layout.tagOf(pattern.type, name))
        for (Arm::Kind kind : {Arm::Kind::Immediate, Arm::Kind::Block})
          arms.push_back({kind, *tag, yes});
    arms.push_back({Arm::Kind::Default, 0, no});
  }
  builder.switchOn(value, std::move(arms));
  for (BlockId block : {yes, no}) {
    builder.enter(block);
    builder.jump(done, {Atom::integer(block == yes ? 1 : 0)});
  }
  builder.enter(done);
  return builder.blockParam(done, 0);
}

} // namespace subsume::lowering
