// The one representation of types, for all calculi.
//
// Types are hash-consed, so identical types are one TypeId and a pair of ids is
// a cache key. Binders are nameless, with one de Bruijn count for `mu` and
// another for quantifiers. Each node knows how far its loose indices and its
// free variables reach, so that substitution skips the closed parts.
//
// An expanded abbreviation is small as a graph and may be exponential as a
// tree: every walk needs a memo table.
#pragma once

#include "support/Arena.h"
#include "support/Symbol.h"

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <span>
#include <tuple>
#include <unordered_map>
#include <vector>

namespace subsume {

enum class TypeId : uint32_t {};
enum class RecursiveNameId : uint32_t {};
enum class DatatypeId : uint32_t {};
using TypeList = std::span<const TypeId>;

/// Each comment gives the operands, and then the payload.
enum class TypeKind : uint8_t {
  Top,
  Bot,
  Int,
  Real,
  Bool,
  String,
  Unit,
  Arrow,        ///< parameter, result
  Tuple,        ///< components
  Record,       ///< Members sorted by label, each with one operand
  Variant,      ///< Members sorted by tag
  Member,       ///< a field's type or a tag's payloads; the label
  Intersection, ///< two or more operands; 1 if it is nested as written
  Mu,           ///< body
  MuIndex,      ///< none; the number of `mu`s between it and its binder
  Named,        ///< arguments; a RecursiveNameId
  Variable,     ///< none; its place in the table of free variables
  BoundIndex,   ///< none; the number of quantified variables after its own
  Forall,       ///< bound, body (under one variable); a BoundKind
  Exists,       ///< as Forall
  BlockForall,  ///< Block, body (under the block's variables)
  Pi,           ///< as BlockForall
  Block,        ///< List of propositions (under the variables), List of
                ///< witnesses (outside them); the number of variables
  Below,        ///< the proposition S <: T; S, T
  Each,         ///< Block, proposition (under the block's variables)
  Some,         ///< Block
  List,         ///< elements
  Data,         ///< arguments; a DatatypeId
  Staged, ///< Data, stage (a Variable, or Top for inf); the stage's offset
};

enum class BoundKind : uint8_t { Upper, Lower };

inline constexpr TypeId topType{0}, botType{1}, intType{2}, realType{3},
    boolType{4}, stringType{5}, unitType{6};

inline bool isBaseType(TypeId type) {
  return type >= intType && type <= unitType;
}

struct TypeNode {
  TypeKind kind;
  bool hasIntersection : 1;
  /// Whether a quantifier or a block occurs in it. Bounds of free variables
  /// and definitions of names are not searched, here or for the other facts.
  bool hasQuantifier : 1;
  bool hasWitness : 1;
  bool hasName : 1;
  /// Zhou Fig. 7.2. It means something in `merge` alone.
  bool isTopLike : 1;
  uint32_t payload;
  /// One more than the highest loose index of each count; 0 if there is none.
  uint32_t looseMu, looseBound;
  /// The highest level of a free variable; 0 if there is none.
  uint32_t level;
  uint32_t hash;
  TypeList operands;
};

/// A free type variable: an assumed type, or a binder that has been opened.
struct TypeVariable {
  Symbol name;
  /// Above the level of every variable that its bound mentions.
  uint32_t level;
  BoundKind boundKind = BoundKind::Upper;
  TypeId bound = topType;
};

/// One name of a `type rec` group.
struct RecursiveName {
  Symbol name;
  uint32_t arity = 0;
  /// The unfolding, as a template over the parameters (see `instantiate`).
  TypeId body = topType;
  /// Whether its group applies its names to more than parameters (fcc).
  bool isIndexed = false;
};

struct Datatype {
  struct Constructor {
    Symbol name;
    /// Templates over the parameters, without stages.
    std::vector<TypeId> fields;
  };
  Symbol name;
  uint32_t arity = 0;
  /// With explicit coercions, a constructor's number is its position here.
  std::vector<Constructor> constructors;
  /// The library's `Nat` (Z, then S), where it may be stored as an integer.
  bool isMachineInteger = false;
};

/// How the user wrote a type: an abbreviation and its arguments.
struct Spelling {
  Symbol name;
  TypeList arguments;
};

class TypeStore {
public:
  TypeStore();

  /// The node is a copy, since making a type may move the table. Operand lists
  /// never move.
  TypeNode operator[](TypeId type) const { return nodes[index(type)]; }
  TypeKind kind(TypeId type) const { return nodes[index(type)].kind; }
  bool is(TypeId type, TypeKind wanted) const { return kind(type) == wanted; }
  uint32_t payload(TypeId type) const { return nodes[index(type)].payload; }
  TypeList operands(TypeId type) const { return nodes[index(type)].operands; }
  /// No loose index of either count. It may have free variables.
  bool isClosed(TypeId type) const {
    const TypeNode &node = nodes[index(type)];
    return node.looseMu == 0 && node.looseBound == 0;
  }
  size_t size() const { return nodes.size(); }

  /// Interns a node as it is given. The functions below keep normal forms.
  TypeId make(TypeKind kind, TypeList operands = {}, uint32_t payload = 0);
  /// The node of `type` over other operands, in normal form.
  TypeId rebuild(TypeId type, TypeList operands);

  TypeId arrow(TypeId param, TypeId result);
  TypeId param(TypeId arrow) const { return operands(arrow)[0]; }
  TypeId result(TypeId arrow) const { return operands(arrow)[1]; }
  TypeId tuple(TypeList components) {
    return make(TypeKind::Tuple, components);
  }

  TypeId member(Symbol label, TypeList payloads);
  TypeId field(Symbol label, TypeId type) { return member(label, {&type, 1}); }
  /// These sort their members, whose labels must differ.
  TypeId record(std::vector<TypeId> fields);
  TypeId variant(std::vector<TypeId> tags);
  Symbol label(TypeId member) const {
    return Symbol::fromIndex(payload(member));
  }
  TypeId fieldType(TypeId member) const { return operands(member)[0]; }
  /// The position of a label among the operands of a record or a variant.
  std::optional<uint32_t> positionOf(TypeId type, Symbol label) const;
  std::optional<TypeId> findMember(TypeId type, Symbol label) const;

  /// Zhou's intersection: flattened, now and after each substitution, with
  /// order and repeats kept. Of one type it is that type, of none Top.
  TypeId intersection(TypeList parts);
  /// Pierce's intersection, which stays nested as it was written.
  TypeId nestedIntersection(TypeList parts);
  bool isFlatIntersection(TypeId type) const {
    return is(type, TypeKind::Intersection) && payload(type) == 0;
  }
  /// The operands of an intersection; any other type is its own single one.
  std::vector<TypeId> intersected(TypeId type) const;

  TypeId mu(TypeId body) { return make(TypeKind::Mu, {&body, 1}); }
  TypeId muIndex(uint32_t index) { return make(TypeKind::MuIndex, {}, index); }
  TypeId boundIndex(uint32_t index) {
    return make(TypeKind::BoundIndex, {}, index);
  }
  /// A Forall or an Exists. Under `X <: Bot` it puts Bot for X, and under
  /// `X :> Top` Top (Zhou 8.4.2).
  TypeId quantifier(TypeKind kind, BoundKind boundKind, TypeId bound,
                    TypeId body);
  BoundKind boundKind(TypeId quantifier) const {
    return static_cast<BoundKind>(payload(quantifier));
  }
  TypeId bound(TypeId quantifier) const { return operands(quantifier)[0]; }
  /// Of a `mu`, a quantifier or an Each.
  TypeId body(TypeId binder) const { return operands(binder).back(); }

  TypeId block(uint32_t arity, TypeList propositions, TypeList witnesses);
  TypeId blockOf(TypeId binder) const { return operands(binder)[0]; }
  uint32_t arity(TypeId block) const { return payload(block); }
  TypeList propositions(TypeId block) const {
    return operands(operands(block)[0]);
  }
  TypeList witnesses(TypeId block) const {
    return operands(operands(block)[1]);
  }
  /// How many quantified variables `type` binds around its operand.
  uint32_t variablesBoundAt(TypeId type, size_t operand) const;

  /// Variables with equal fields are one type, so a subtyping question can
  /// open a quantifier at one level above its own and find its memo again.
  TypeId variable(const TypeVariable &variable);
  /// A variable that differs from all others, with a level above them.
  TypeId freshVariable(Symbol name, BoundKind boundKind = BoundKind::Upper,
                       TypeId bound = topType);
  TypeVariable variableOf(TypeId type) const {
    return variables[payload(type)];
  }

  RecursiveNameId declare(const RecursiveName &name);
  RecursiveName &operator[](RecursiveNameId id) {
    return recursiveNames[static_cast<uint32_t>(id)];
  }
  TypeId named(RecursiveNameId id, TypeList arguments) {
    return make(TypeKind::Named, arguments, static_cast<uint32_t>(id));
  }
  const RecursiveName &recursiveNameOf(TypeId named) const {
    return recursiveNames[payload(named)];
  }

  DatatypeId declare(Datatype datatype);
  Datatype &operator[](DatatypeId id) {
    return datatypes[static_cast<uint32_t>(id)];
  }
  TypeId data(DatatypeId id, TypeList arguments) {
    return make(TypeKind::Data, arguments, static_cast<uint32_t>(id));
  }
  const Datatype &datatypeOf(TypeId data) const {
    return datatypes[payload(data)];
  }

  // Substitution (Substitution.cpp). A template over n parameters is a type
  // under n quantified variables: parameter k of n is the index n - 1 - k.

  /// Puts `arguments` for the innermost quantified variables of `body`.
  TypeId instantiate(TypeId body, TypeList arguments);
  TypeId instantiate(TypeId body, TypeId argument) {
    return instantiate(body, {&argument, 1});
  }
  /// The inverse of instantiating at these free variables.
  TypeId abstract(TypeId type, TypeList variables);
  /// Puts `argument` for the variable of the `mu` whose body this is.
  TypeId instantiateMu(TypeId body, TypeId argument);
  /// Moves `type` under more binders.
  TypeId shift(TypeId type, uint32_t muBinders, uint32_t quantifiedVariables);
  bool isRecursive(TypeId type) const {
    return is(type, TypeKind::Mu) || is(type, TypeKind::Named);
  }
  /// U(R): one unfolding of a `mu` or of a `type rec` name. Cached.
  TypeId unfold(TypeId recursive);
  /// The fields of a constructor, at the arguments of a Data type.
  std::vector<TypeId> fieldsOf(TypeId data, const Datatype::Constructor &);
  bool mentions(TypeId type, TypeId variable) const;
  /// Whether the variable of a `mu` occurs in this, its body.
  bool usesMuVariable(TypeId body) const;
  bool usesBoundIndex(TypeId type, uint32_t index) const;

  // Names for messages. They take no part in identity.

  /// Remembers how `type` was last written. An atom keeps its own name.
  void spell(TypeId type, Spelling spelling);
  const Spelling *spellingOf(TypeId type) const;
  /// Remembers the names that a Mu, Forall, Exists or Block binds.
  void nameBinders(TypeId binder, std::span<const Symbol> names);
  std::span<const Symbol> binderNames(TypeId binder) const;

private:
  static uint32_t index(TypeId type) { return static_cast<uint32_t>(type); }
  TypeId withSortedMembers(TypeKind kind, std::vector<TypeId> members);
  void computeFacts(TypeNode &node) const;
  void growTable();

  Arena arena;
  std::vector<TypeNode> nodes;
  /// Open addressing; a slot holds a node's index plus one, or 0.
  std::vector<uint32_t> table;
  std::vector<TypeVariable> variables;
  std::map<std::tuple<uint32_t, TypeId, BoundKind, uint32_t>, TypeId>
      variableTypes;
  uint32_t highestLevel = 0;
  std::deque<RecursiveName> recursiveNames;
  std::deque<Datatype> datatypes;
  std::unordered_map<TypeId, TypeId> unfoldings;
  std::unordered_map<TypeId, Spelling> spellings;
  std::unordered_map<TypeId, std::span<const Symbol>> binders;
};

} // namespace subsume
