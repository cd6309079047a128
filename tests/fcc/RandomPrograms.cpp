#include "tests/fcc/RandomPrograms.h"

#include <fmt/core.h>

namespace subsume::fcc {

std::string RandomPrograms::observation(unsigned size) {
  for (;;) {
    std::vector<TypeId> pair = samples.relatives(2, size);
    if (samples.random.oneIn(2))
      pair[1] = samples.coercionFrom(pair[0], 3).target;
    if (!types[pair[0]].hasQuantifier || pair[0] == pair[1] ||
        pair[1] == topType || samples.find(pair[0], pair[1]) != Answer::Yes)
      continue;
    std::string term =
        fmt::format("(({} : {}) : {})", value(pair[0], 5),
                    samples.text(pair[0]), samples.text(pair[1]));
    return observe(term, pair[1], 5);
  }
}

std::string RandomPrograms::value(TypeId type, unsigned depth) {
  type = samples.forms.unfoldFully(type);
  TypeList parts = types.operands(type);
  if (depth == 0 || parts.empty())
    return someValue(type);
  std::string inner;
  switch (types.kind(type)) {
  case TypeKind::Arrow: {
    Symbol name = samples.newName();
    parameters.emplace_back(name, parts[0]);
    inner = value(parts[1], depth - 1);
    parameters.pop_back();
    return fmt::format("(\\{}. {})", name.text(), inner);
  }
  case TypeKind::Tuple:
    for (TypeId component : parts)
      inner += (inner.empty() ? "" : ", ") + value(component, depth - 1);
    return "(" + inner + ")";
  case TypeKind::Record:
    for (TypeId field : parts)
      inner += fmt::format("{}{} = {}", inner.empty() ? "" : ", ",
                           types.label(field).text(),
                           value(types.fieldType(field), depth - 1));
    return "{" + inner + "}";
  case TypeKind::Variant: {
    TypeId tag = parts[samples.random.below(parts.size())];
    for (TypeId payload : types.operands(tag))
      inner += " " + value(payload, depth - 1);
    return fmt::format("({}{})", types.label(tag).text(), inner);
  }
  default:
    return abstraction(type, depth);
  }
}

std::string RandomPrograms::abstraction(TypeId type, unsigned depth) {
  Symbol name = samples.newName();
  Opening opening(samples.context, type, {&name, 1});
  // The `let` makes the body no value, so that it needs a trial run.
  return fmt::format(
      "({} {}. {}{})", samples.forms.isForall(type) ? "/\\" : "block",
      name.text(), samples.random.oneIn(2) ? "let u = () in " : "",
      value(samples.forms.bodyAt(type, opening.variables), depth - 1));
}

std::string RandomPrograms::someValue(TypeId type) {
  std::vector<std::pair<std::string, TypeId>> choices{
      {fmt::format("{}.5", samples.random.below(9)), realType},
      {fmt::format("{}", samples.random.below(99)), intType},
      {samples.random.oneIn(2) ? "true" : "false", boolType},
      {"{}", types.record({})}};
  for (auto [name, parameter] : parameters)
    choices.emplace_back(name.str(), parameter);
  std::erase_if(choices, [&](const auto &choice) {
    return samples.find(choice.second, type) != Answer::Yes;
  });
  return choices.empty() ? "(stop ())"
                         : choices[samples.random.below(choices.size())].first;
}

std::string RandomPrograms::observe(const std::string &term, TypeId type,
                                    unsigned depth) {
  std::string name = samples.newName().str();
  type = samples.forms.unfoldFully(type);
  return fmt::format("(let {} = {} in {})", name, term,
                     depth == 0 ? "\"..\""
                                : observeParts(name, type, depth - 1));
}

std::string RandomPrograms::observeParts(const std::string &name, TypeId type,
                                         unsigned depth) {
  TypeList parts = types.operands(type);
  std::string text = "\"<\"";
  switch (types.kind(type)) {
  case TypeKind::Int:
    return "showInt " + name;
  case TypeKind::Real:
    return fmt::format("showReal ({} / 2)", name);
  case TypeKind::Bool:
    return fmt::format(R"(if {} then "T" else "F")", name);
  case TypeKind::Arrow:
    return observe(name + " " + value(parts[0], depth), parts[1], depth);
  case TypeKind::Tuple:
  case TypeKind::Record:
    for (size_t i = 0; i < parts.size(); ++i)
      text += " ++ " +
              (types.is(type, TypeKind::Tuple)
                   ? observe(fmt::format("{}.{}", name, i + 1), parts[i], depth)
                   : observe(name + "." + types.label(parts[i]).str(),
                             types.fieldType(parts[i]), depth));
    return text + " ++ \">\"";
  case TypeKind::Variant:
    return observeTags(name, type, depth);
  case TypeKind::BlockForall:
  case TypeKind::Pi:
    if (auto arguments = samples.instanceOf(type))
      return observe(name + (types.is(type, TypeKind::Pi) ? " ! " : " ") +
                         samples.bracketed(*arguments),
                     samples.forms.bodyAt(type, *arguments), depth);
    [[fallthrough]];
  default:
    return "\"_\"";
  }
}

std::string RandomPrograms::observeTags(const std::string &name, TypeId type,
                                        unsigned depth) {
  std::string branches;
  for (TypeId tag : types.operands(type)) {
    std::string pattern = types.label(tag).str(), text = "\"" + pattern + "\"";
    for (TypeId payload : types.operands(tag)) {
      std::string variable = samples.newName().str();
      pattern += " " + variable;
      text += " ++ " + observe(variable, payload, depth);
    }
    branches += fmt::format("| {} => {} ", pattern, text);
  }
  return fmt::format("(case {} of {}end : String)", name, branches);
}

} // namespace subsume::fcc
