// The operations of the untyped IR. Each comment gives the operands, then the
// fields of the Instruction that the operation reads, in brackets.
//
// A value is an immediate, a boxed Real, a string, a block, a record, a
// closure, a thunk or a cell. An immediate is a 63-bit integer: it also stands
// for `()` (0), `false` (0), `true` (1) and a constant constructor (its tag).
// An operation on a value of the wrong kind is undefined if it runs, and
// harmless if it does not: see maySpeculate().
#pragma once

#include <cstdint>
#include <string_view>

namespace subsume::code {

enum class Op : uint8_t {
  // Integers. Those with a site fail with "integer overflow" outside
  // -2^62 .. 2^62-1, or with "division by zero". Division truncates.
  IntAdd, ///< a b [site]
  IntSub, ///< a b [site]; negation is 0 - b
  IntMul, ///< a b [site]
  IntDiv, ///< a b [site]
  IntRem, ///< a b [site]
  IntEq,  ///< a b; also for Bools; `not b` is b == 0
  IntNe,
  IntLt,
  IntLe,
  IsInt,    ///< x: whether x is an immediate
  IsString, ///< x: whether x is a string

  // IEEE doubles, on unboxed operands. Builder::primitive boxes and unboxes.
  RealAdd,
  RealSub,
  RealMul,
  RealDiv, ///< never fails: 1.0 / 0.0 is inf
  RealNeg,
  RealSqrt,
  RealEq,
  RealNe,
  RealLt,
  RealLe,
  RealFloor,   ///< r [site]: an Int; "integer overflow" if too large or NaN
  IntToReal,   ///< n
  BoxReal,     ///< r
  UnboxNumber, ///< x, a boxed Real or an Int: its value as a double

  // Strings of bytes.
  StringConcat,
  StringCompare, ///< s t: -1, 0 or 1, by unsigned bytes
  StringLength,
  StringAt,  ///< s index [site]: 0..255, or "string index out of range"
  StringSub, ///< s start length [site]: fails likewise
  ShowInt,
  ShowReal,  ///< r: as Python's repr: 3.0, 1e+22, 1e-07, -0.0, inf, nan
  ParseInt,  ///< s default: all of s is -?[0-9]+ and in range, or the default
  ArgInt,    ///< n default: argument n, from 1, read as by ParseInt
  ArgString, ///< n default
  Input,     ///< no operand: all of standard input

  // Buffered standard output. None adds a newline. Each gives `()`.
  PrintString, ///< s: raw; literal text is a string constant
  PrintQuoted, ///< s: in quotes, with \n \t \\ \" escaped
  PrintInt,
  PrintReal, ///< r: as ShowReal

  // Data.
  Block,        ///< fields... [tag]: immutable, with at least one field
  Field,        ///< x [tag, index]: x is a block with that tag
  Record,       ///< fields... [shape]
  Select,       ///< x [label]: x is a record that has the label
  MutableBlock, ///< fields... [tag]: a cell is one of these with one field
  Load,         ///< x [tag, index], of a mutable block
  Store,        ///< x value [tag, index], with the write barrier
  GetGlobal,    ///< [global]
  SetGlobal,    ///< value [global]

  // Functions.
  Call,    ///< arguments... [function]: exactly its parameters
  Closure, ///< captured... [function]: a proper prefix of its parameters
  Apply,   ///< closure arguments...: curried, so too few or too many will do
  Delay,   ///< closure: a thunk that applies it to `()`, once at most
  Ready,   ///< value: a thunk that is already evaluated
  Force,   ///< thunk
  Peek,    ///< thunk: its value if it is evaluated, or else the thunk
  Escape,  ///< closure: applies it to a token, and gives `()` when it returns
  Leave,   ///< token: its Escape, which is still running, gives `()` at once

  // Bookkeeping.
  Locate, ///< [site]: blamed from now on if the stack or the heap runs out
  Count,  ///< [counter]: one more coercion applied

  // Made by the optimiser alone.
  Copy,           ///< x
  TagOf,          ///< x: the tag of a block
  FieldByColour,  ///< x [index]: the field that Module::offsets gives
  BlankBlock,     ///< [tag, index]: a mutable block of `index` zeros
  EscapeCall,     ///< x [function]: Escape of that function on x and the token
  FailCyclicThunk ///< a thunk needs its own value
};

/// How a variable is held. The first three are the same word, and differ only
/// in what is known of it.
enum class Rep : uint8_t { Any, Int, Pointer, Real };

/// Passes do not read this. They ask the questions at the end of this file.
enum class Effect : uint8_t { None, Allocates, Reads, MayFail, Acts };

/// What Instruction::subject names.
enum class Subject : uint8_t {
  None,
  Site,
  Tag,
  TagAndIndex,
  Index,
  Shape,
  Label,
  Global,
  Function,
  Counter
};

struct OpInfo {
  static constexpr int variadic = -1;

  std::string_view name;
  int operandCount;
  Effect effect;
  Rep result;
  Subject subject = Subject::None;
  bool takesReals = false;
};

const OpInfo &infoOf(Op op);

// What a pass may do with an operation.

/// Whether it may run before a call or a test that it followed. Those may be
/// what proves an operand to be of the right kind: a call that returns evidence
/// of `a == Int * Int` licenses a load from any `a`, and no operand of the load
/// says so. So this holds only if it is harmless on every value.
bool maySpeculate(Op op);
/// Whether it may run later than it did, or on fewer paths.
bool mayDelay(Op op);
/// Whether it may be left out if its result is not used.
bool mayDrop(Op op);
/// Whether an earlier twin's result may stand for its own.
bool mayShare(Op op);
/// Whether the collector may run during it, not counting what it calls.
bool mayCollect(Op op);

} // namespace subsume::code
