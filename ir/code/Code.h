// The one untyped IR, which every coercion mode is lowered to.
//
// It is first order: all functions are top level, and a closure is a function
// with a prefix of its arguments. A function is an acyclic graph of basic
// blocks in SSA form. Join points are blocks with parameters, and a loop is a
// function that calls itself in tail position. A Call or an Apply is a
// guaranteed tail call when it ends a block that returns just its results.
//
// Make code with Builder.h. Verifier.h states the invariants.
#pragma once

#include "ir/code/Op.h"

#include <bit>
#include <compare>
#include <cstdint>
#include <string>
#include <vector>

namespace subsume::code {

enum class Var : uint32_t {};     ///< local to a function
enum class BlockId : uint32_t {}; ///< local to a function
enum class FunctionId : uint32_t {};
enum class GlobalId : uint32_t {};
enum class SiteId : uint32_t {};
enum class ShapeId : uint32_t {};
enum class LabelId : uint32_t {}; ///< any numbering of the record labels
enum class CounterId : uint32_t {};
enum class StaticId : uint32_t {};

template <typename Id> constexpr uint32_t indexOf(Id id) {
  return static_cast<uint32_t>(id);
}

/// A vector that only ids of one type can index.
template <typename Id, typename T> struct Table : std::vector<T> {
  using std::vector<T>::vector;
  decltype(auto) operator[](Id id) {
    return std::vector<T>::operator[](indexOf(id));
  }
  decltype(auto) operator[](Id id) const {
    return std::vector<T>::operator[](indexOf(id));
  }
  Id add(T value) {
    this->push_back(std::move(value));
    return Id(this->size() - 1);
  }

  struct IdRange {
    struct Iterator {
      uint32_t index;
      Id operator*() const { return Id(index); }
      void operator++() { ++index; }
      bool operator==(const Iterator &) const = default;
    };
    uint32_t count;
    Iterator begin() const { return {0}; }
    Iterator end() const { return {count}; }
  };
  /// The ids that exist now, in order.
  IdRange ids() const { return {static_cast<uint32_t>(this->size())}; }
};

constexpr int64_t minInt = -(int64_t{1} << 62);
constexpr int64_t maxInt = (int64_t{1} << 62) - 1;
/// The tags of blocks, and their numbers of fields, are below this.
constexpr uint32_t blockLimit = (1U << 22) - 1;

/// An operand: a variable or a constant.
struct Atom {
  enum class Kind : uint8_t { Int, Var, Real, Static };
  Kind kind = Kind::Int;
  int64_t bits = 0;

  /// `()`.
  Atom() = default;
  Atom(Var var) : kind(Kind::Var), bits(indexOf(var)) {}
  Atom(StaticId id) : kind(Kind::Static), bits(indexOf(id)) {}
  /// An Int, a Bool or a constant constructor.
  static Atom integer(int64_t value) { return {Kind::Int, value}; }
  /// An unboxed double. A Real of the source is Builder::real.
  static Atom unboxed(double value) {
    return {Kind::Real, std::bit_cast<int64_t>(value)};
  }

  bool isVar() const { return kind == Kind::Var; }
  bool isInt() const { return kind == Kind::Int; }
  bool isReal() const { return kind == Kind::Real; }
  bool isStatic() const { return kind == Kind::Static; }
  Var var() const { return Var(bits); }
  double real() const { return std::bit_cast<double>(bits); }
  StaticId staticId() const { return StaticId(bits); }
  auto operator<=>(const Atom &) const = default;

private:
  Atom(Kind kind, int64_t bits) : kind(kind), bits(bits) {}
};
using Atoms = std::vector<Atom>;

struct Instruction {
  Op op;
  uint32_t subject = 0; ///< see OpInfo::subject
  uint32_t index = 0;
  Atoms operands;
  /// The results are consecutive variables. Only a Call may have several.
  Var result{};
  uint32_t resultCount = 1;

  Var resultAt(uint32_t n) const { return Var(indexOf(result) + n); }
  FunctionId function() const { return FunctionId(subject); }
  GlobalId global() const { return GlobalId(subject); }
};

/// An arm of a Switch. An immediate and a block never match the same arm, even
/// if their keys are equal.
struct Arm {
  enum class Kind : uint8_t { Immediate, Block, Default };
  Kind kind;
  int64_t key = 0; ///< the immediate, or the tag of the block
  BlockId target{};
};

/// How a basic block ends.
struct Exit {
  enum class Kind : uint8_t { Unreachable, Return, Jump, Switch };
  Kind kind = Kind::Unreachable;
  Atoms operands;   ///< the results, the arguments, or the one scrutinee
  BlockId target{}; ///< of a Jump
  /// A Default comes last. With none, one of the other arms must match.
  std::vector<Arm> arms;
};

struct BasicBlock {
  std::vector<Var> params;
  std::vector<Instruction> instructions;
  Exit exit;

  bool endsInTailCall() const;
};

struct Function {
  std::string name; ///< for reading only; need not be unique
  /// The first is the entry, and its parameters are the function's.
  Table<BlockId, BasicBlock> blocks;
  Table<Var, Rep> vars;
  std::vector<Rep> results = {Rep::Any};
  /// Runs rarely, or is a piece of a huge function: not worth LLVM's time.
  bool cold = false;

  const std::vector<Var> &params() const { return blocks.front().params; }
  size_t arity() const { return params().size(); }
  Rep repOf(Atom atom) const;
};

/// Data in the executable: a string, or a block of constants that the
/// optimiser has found. A block refers only to earlier statics.
struct Static {
  std::string text;
  uint32_t tag = 0;
  Atoms fields;

  bool isString() const { return fields.empty(); }
};

/// A top-level value. One SetGlobal sets it, once, before anything reads it.
struct Global {
  std::string name;
  Rep rep = Rep::Any;
};

/// Where records keep the fields that are found by colour. Rows overlap, since
/// a record is asked only for the colours that it has.
struct OffsetTable {
  /// The row of a tag starts at `tag << rowShift`, and is indexed by colour.
  std::vector<uint32_t> cells;
  unsigned rowShift = 0;
};

struct Module {
  Table<FunctionId, Function> functions;
  /// Takes no parameter, and nothing calls it. Its result is ignored.
  FunctionId entry{};
  Table<GlobalId, Global> globals;
  Table<StaticId, Static> statics;
  /// "FILE:LINE:COLUMN", and then perhaps a NUL and a note to follow the
  /// message. Site 0 is also blamed until the first Locate.
  Table<SiteId, std::string> sites;
  /// The distinct labels of a Record's operands, in the operands' order.
  Table<ShapeId, std::vector<LabelId>> shapes;
  /// For each counter, the text that `--stats` shows.
  Table<CounterId, std::string> counters;
  /// Whether the program reports its statistics when it ends.
  bool reportsStats = false;
  OffsetTable offsets;

  StaticId addString(std::string text) {
    return statics.add({.text = std::move(text)});
  }
};

} // namespace subsume::code
