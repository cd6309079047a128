#include "ir/lower/Output.h"

namespace subsume::lowering {

code::SiteId Output::site(Span span, std::string_view note) {
  auto [entry, isNew] = sites.try_emplace({span.file, span.begin});
  if (isNew) {
    std::string text = sources.location(span);
    if (!note.empty())
      text.append(1, '\0').append(note);
    entry->second = module.sites.add(std::move(text));
  }
  return entry->second;
}

Atom Output::text(std::string_view text) {
  auto found = texts.find(text);
  if (found == texts.end())
    found = texts.emplace(text, module.addString(std::string(text))).first;
  return found->second;
}

FunctionId Output::function(std::string name, size_t arity,
                            const std::function<void(Builder &)> &write) {
  FunctionId id = declareFunction(module, std::move(name), arity);
  Builder builder(module, id);
  write(builder);
  return id;
}

FunctionId
Output::helper(const std::string &name, size_t arity,
               const std::function<void(Builder &, FunctionId)> &write) {
  auto [entry, isNew] = helpers.try_emplace(name);
  if (isNew) {
    entry->second = declareFunction(module, name, arity);
    Builder builder(module, entry->second);
    write(builder, entry->second);
  }
  return entry->second;
}

void require(Builder &builder, Atom condition, BlockId otherwise) {
  BlockId next = builder.newBlock();
  builder.branch(condition, next, otherwise);
  builder.enter(next);
}

Atom choose(Builder &builder, Atom condition,
            const std::function<Atom()> &whenTrue,
            const std::function<Atom()> &whenFalse) {
  BlockId otherwise = builder.newBlock(), done = builder.newBlock(1);
  require(builder, condition, otherwise);
  builder.jump(done, {whenTrue()});
  builder.enter(otherwise);
  builder.jump(done, {whenFalse()});
  builder.enter(done);
  return builder.blockParam(done, 0);
}

Atoms paramsFrom(const Builder &builder, size_t first) {
  const std::vector<code::Var> &params = builder.function().params();
  return {params.begin() + static_cast<ptrdiff_t>(first), params.end()};
}

} // namespace subsume::lowering
