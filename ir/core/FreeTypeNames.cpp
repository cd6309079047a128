#include "ir/core/FreeTypeNames.h"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace subsume {

FreeTypeNames::Identity FreeTypeNames::identityOf(TypeId type) const {
  constexpr uint32_t builtIn = 0, declared = 1, enclosing = ~uint32_t{0};
  auto id = static_cast<uint32_t>(type);
  switch (types.kind(type)) {
  case TypeKind::Named:
  case TypeKind::Data:
    return {declared, types.payload(type)};
  case TypeKind::Variable:
    return {declared + 1 + types[type].level, id};
  case TypeKind::Mu: // An inner one is a part of the outer, and so older.
    return {enclosing, ~id};
  default:
    return {builtIn, id};
  }
}

NameInScope FreeTypeNames::lookUp(std::string_view name, TypeId type) const {
  return options.scope ? options.scope(Symbol(name), type)
                       : NameInScope::Nothing;
}

std::string_view FreeTypeNames::use(std::string_view name, TypeId type) {
  Identity identity = identityOf(type);
  if (auto other = renamed.find(identity); other != renamed.end())
    return other->second;
  uses[name].named.emplace(identity, type);
  return name;
}

bool FreeTypeNames::useAbbreviation(const Spelling &spelling, TypeId type) {
  // An argument that the abbreviation ignores was written in some other place,
  // whose variables may not be in scope here.
  TypeNode whole = types[type];
  auto reachesFurther = [&](TypeId argument) {
    TypeNode part = types[argument];
    return part.looseMu > whole.looseMu || part.looseBound > whole.looseBound ||
           part.level > whole.level;
  };
  std::string_view name = spelling.name.text();
  if (spelledOut.contains(name) ||
      std::ranges::any_of(spelling.arguments, reachesFurther) ||
      (options.scope && !options.abbreviate &&
       lookUp(name, type) != NameInScope::ThisType))
    return false;
  std::vector arguments(spelling.arguments.begin(), spelling.arguments.end());
  if (uses[name].abbreviated.emplace(arguments, type).first->second != type &&
      !options.abbreviate)
    spellOut(name);
  return true;
}

void FreeTypeNames::noteCapture(std::string_view name) {
  hasClash = reserved.emplace(name).second || hasClash;
}

void FreeTypeNames::spellOut(std::string_view abbreviation) {
  spelledOut.insert(abbreviation);
  hasClash = true;
}

/// A variable takes primes, as a binder does. Anything else has no name that
/// could be written, and gets a `#` and a number.
void FreeTypeNames::rename(std::string_view name, TypeId type) {
  bool isVariable =
      types.is(type, TypeKind::Variable) || types.is(type, TypeKind::Mu);
  bool isDeclared =
      types.is(type, TypeKind::Named) || types.is(type, TypeKind::Data);
  std::string fresh(name);
  unsigned number = isDeclared ? 1 : 0;
  do
    fresh = isVariable ? fresh + '\'' : fmt::format("{}#{}", name, number++);
  while (uses.contains(fresh) || reserved.contains(fresh) ||
         lookUp(fresh, type) != NameInScope::Nothing);
  noteCapture(fresh);
  renamed[identityOf(type)] = std::move(fresh);
}

/// The name is kept by the latest thing that the scope does not hide.
void FreeTypeNames::resolve(std::string_view name, const Uses &ofName) {
  std::optional<TypeId> keeper;
  for (auto [identity, type] : ofName.named)
    if (lookUp(name, type) != NameInScope::AnotherType)
      keeper = type;
  for (auto [identity, type] : ofName.named)
    if (type != keeper)
      rename(name, type);
  if (keeper && !ofName.abbreviated.empty())
    spellOut(name);
  // Even outside its scope, a binder is easily taken for a free variable.
  if (keeper && types.is(*keeper, TypeKind::Variable) &&
      binders.contains(std::string(name)))
    noteCapture(name);
}

bool FreeTypeNames::resolveClashes() {
  for (const auto &[name, ofName] : uses)
    resolve(name, ofName);
  uses.clear();
  binders.clear();
  return std::exchange(hasClash, false);
}

} // namespace subsume
