// The table of datatypes: their constructors' fields, and the partial order
// between them (Frade 7.1.2, 8.1.2). Without constructor subtyping the order is
// equality. Declarations only add to the table, and a rejected one takes its
// additions back.
#pragma once

#include "typecheck/nominal/tree/TypeFacts.h"
#include "typecheck/shared/Mismatch.h"
#include "typecheck/shared/Session.h"

namespace subsume::nominal {

/// Sorted by id.
using DatatypeSet = std::vector<DatatypeId>;

class Datatypes {
public:
  Datatypes(Session &session, TypeFacts &facts);

  /// A member of the `data` group that began with `first`, or a new group.
  DatatypeId declare(syntax::Name name, uint32_t arity,
                     std::optional<DatatypeId> first);
  /// The fields are templates over the parameters, without stages.
  void addConstructor(DatatypeId id, Datatype::Constructor constructor);
  /// Adds `sub <= super`, and all that follows from it.
  void relate(DatatypeId sub, DatatypeId super);

  const Datatype &operator[](DatatypeId id) const { return types[id]; }
  std::string nameOf(DatatypeId id) const;
  Span spanOf(DatatypeId id) const { return entry(id).span; }
  bool shareGroup(DatatypeId one, DatatypeId other) const {
    return entry(one).group == entry(other).group;
  }
  /// Cons(D).
  std::vector<Symbol> tagsOf(DatatypeId id) const;
  /// Null if the datatype lacks it.
  const Datatype::Constructor *find(DatatypeId id, Symbol constructor) const;
  /// Fields(D, C), as templates, with `stage` on the members of D's group.
  std::vector<TypeId> fieldsAt(DatatypeId id,
                               const Datatype::Constructor &constructor,
                               WrittenStage stage) const;
  /// For each parameter, whether it occurs only strictly positively.
  std::vector<bool> &strictParams(DatatypeId id) {
    return entries[static_cast<uint32_t>(id)].strictParams;
  }

  bool isBelow(DatatypeId sub, DatatypeId super) const;
  /// Both include the datatype itself.
  const DatatypeSet &above(DatatypeId id) const { return entry(id).above; }
  const DatatypeSet &below(DatatypeId id) const { return entry(id).below; }
  /// A linear extension of the order.
  bool comesBefore(DatatypeId one, DatatypeId other) const {
    return std::pair(below(one).size(), one) <
           std::pair(below(other).size(), other);
  }
  /// All that the order connects with some of these, in either direction.
  DatatypeSet familyOf(const DatatypeSet &members) const;
  DatatypeSet withArity(uint32_t arity) const;

  /// Why `sub <: super` fails (figures 3.3 and 8.3), if it does.
  std::optional<Mismatch> mismatchOf(TypeId sub, TypeId super) const;
  /// The first field at which strict overloading (definition 8.1.24) fails from
  /// `sub` to `super`, for a constructor that both have.
  std::optional<size_t> firstWiderField(DatatypeId sub, DatatypeId super,
                                        Symbol constructor,
                                        WrittenStage stage = {}) const;
  /// The stage `s` in the type of every constructor.
  const TypeId constructorStage;
  /// The `Nat` of the bundled library, once that is imported.
  std::optional<DatatypeId> libraryNat;
  /// Whether one `fun` matches a value that may be that `Nat` or another type.
  bool mixesLibraryNat = false;

private:
  struct Entry {
    Span span;
    DatatypeId group;
    DatatypeSet above, below;
    std::unordered_map<Symbol, uint32_t> positions;
    std::vector<bool> strictParams;
  };
  const Entry &entry(DatatypeId id) const {
    return entries[static_cast<uint32_t>(id)];
  }
  std::optional<std::string> clashAt(TypeId sub, TypeId super) const;

  Session &session;
  TypeStore &types;
  TypeFacts &facts;
  std::deque<Entry> entries;
  /// Those that have not been taken back.
  DatatypeSet declared;
};

/// The premises of (func), (data) and the rule for tuples, for two types of one
/// kind with equally many parts.
std::vector<Premise> premisesOf(const TypeStore &types, const TypeFacts &facts,
                                TypeId sub, TypeId super);

} // namespace subsume::nominal
