// The names that a printed type uses and does not bind. Printing a type finds
// them, and if two things then share a name, it is printed once more.
#pragma once

#include "ir/core/TypePrinter.h"

#include <unordered_set>

namespace subsume {

class FreeTypeNames {
public:
  FreeTypeNames(const TypeStore &types, const TypePrintOptions &options)
      : types(types), options(options) {}

  /// The text for a base type, a free variable or a declared name; or for the
  /// variable of an enclosing `mu`, given that `mu`.
  std::string_view use(std::string_view name, TypeId type);
  /// False if the abbreviation has to be spelled out.
  bool useAbbreviation(const Spelling &spelling, TypeId type);

  void noteBinder(const std::string &name) { binders.insert(name); }
  /// Keeps binders from `name` in the next printing.
  void noteCapture(std::string_view name);
  bool isReserved(const std::string &name) const {
    return reserved.contains(name);
  }
  /// Ends one printing. Whether its text had a clash, which is now resolved.
  bool resolveClashes();

private:
  /// What a name stands for, whatever its arguments. A later one is greater.
  using Identity = std::pair<uint32_t, uint32_t>;
  struct Uses {
    std::map<Identity, TypeId> named;
    /// By their arguments.
    std::map<std::vector<TypeId>, TypeId> abbreviated;
  };

  Identity identityOf(TypeId type) const;
  NameInScope lookUp(std::string_view name, TypeId type) const;
  void resolve(std::string_view name, const Uses &ofName);
  void rename(std::string_view name, TypeId type);
  void spellOut(std::string_view abbreviation);

  const TypeStore &types;
  const TypePrintOptions &options;
  std::map<std::string_view, Uses> uses;
  std::unordered_set<std::string> binders, reserved;
  std::unordered_set<std::string_view> spelledOut;
  std::map<Identity, std::string> renamed;
  bool hasClash = false;
};

} // namespace subsume
