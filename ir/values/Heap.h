// The interpreter's values, and a copying collector for them. Nothing moves
// between two calls of Heap::collect, which the machine makes only between its
// steps, so the code of a step holds plain pointers.
#pragma once

#include "source/Source.h"
#include "support/InternalError.h"

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace subsume::values {

/// A run-time error. Without a span it is blamed on the current declaration.
struct Failure {
  std::string message;
  std::optional<Span> span;
};

/// Each comment gives the tag, then the fields.
enum class Kind : uint8_t {
  Real,     ///< none; its bits
  String,   ///< the length; its bytes
  Data,     ///< a Symbol or none; the parts of a tag, tuple, intersection, cell
  Record,   ///< none; the labels in increasing order, then their values
  Closure,  ///< none; a Lambda or TypeLambda, variables, evidence
  Wrapper,  ///< a coercion; the function that it converts, evidence
  Constant, ///< a top-like type; none. The function that gives its one value
  Proof,    ///< a coercion; evidence
  Binding,  ///< a key; the value, the next binding, a binding further on
  Moved,    ///< none; the copy

  // Thunks.
  Suspended,  ///< none; a term, variables, evidence
  Conversion, ///< a coercion; the thunk whose value it converts
  Call,       ///< none; a function, an argument
  Running,    ///< none; 0, or the number of the failure that ended it
  Evaluated,  ///< none; the result, or a Running thunk with the same result
};

struct Object;

/// An Int, a Bool or `()`, or else an object.
class Value {
public:
  Value() = default;
  Value(Object *object) : bits(reinterpret_cast<uintptr_t>(object)) {}
  static Value integer(int64_t n) {
    return fromBits(static_cast<uintptr_t>(n) << 1 | 1);
  }
  /// A pointer that the collector takes for an integer.
  static Value outside(const void *pointer) {
    return fromBits(reinterpret_cast<uintptr_t>(pointer) | 1);
  }

  bool isInteger() const { return (bits & 1) != 0; }
  inline bool is(Kind kind) const;
  inline bool isThunk() const;

  int64_t asInteger() const {
    expect(isInteger());
    return static_cast<int64_t>(bits) >> 1;
  }
  /// A Real may be an Int underneath.
  double asNumber() const;
  std::string_view asString() const;
  template <typename T> const T &asOutside() const {
    return *reinterpret_cast<const T *>(bits - 1);
  }
  Object &object() const {
    expect(!isInteger());
    return *reinterpret_cast<Object *>(bits);
  }
  Object &as(Kind kind) const {
    expect(is(kind));
    return object();
  }

  /// Only an unsound checker can make this fail.
  static void expect(bool fits) {
    if (!fits)
      internalError("the program takes a value for one of another type");
  }

private:
  static Value fromBits(uintptr_t bits) {
    Value value;
    value.bits = bits;
    return value;
  }
  uintptr_t bits = 1;
};

/// The header. The fields follow it.
struct alignas(Value) Object {
  uint32_t kindBits : 4;
  /// Of a Binding: it skips 2^(rank + 1) - 1 bindings.
  uint32_t rank : 5;
  uint32_t size : 23;
  uint32_t tag;

  Kind kind() const { return static_cast<Kind>(kindBits); }
  void become(Kind kind) { kindBits = static_cast<uint32_t>(kind); }
  Value *begin() { return reinterpret_cast<Value *>(this + 1); }
  Value *end() { return begin() + size; }
  Value &operator[](size_t n) {
    Value::expect(n < size);
    return begin()[n];
  }
};

bool Value::is(Kind kind) const {
  return !isInteger() && reinterpret_cast<Object *>(bits)->kind() == kind;
}
bool Value::isThunk() const {
  return !isInteger() &&
         reinterpret_cast<Object *>(bits)->kind() >= Kind::Suspended;
}

class Heap {
public:
  /// `limit` bounds the live data, in bytes.
  explicit Heap(size_t limit) : limit(limit) {}

  Object *make(Kind kind, uint32_t tag, std::span<const Value> fields);
  Object *make(Kind kind, uint32_t tag, std::initializer_list<Value> fields) {
    return make(kind, tag, std::span(fields.begin(), fields.size()));
  }
  Value real(double value);
  Value string(std::string_view text, std::string_view more = {});
  /// `fields` are labels, as Symbol indices, with their values.
  Value record(std::vector<std::pair<uint32_t, Value>> fields);

  bool wantsCollection() const { return bytesInUse >= nextCollection; }
  /// `keepRoots` calls keep() on each root.
  void collect(const std::function<void()> &keepRoots);
  void keep(Value &root);

  /// Fails if an object of this size could never fit.
  void requireRoom(size_t bytes) const;

private:
  struct Chunk {
    std::unique_ptr<uint64_t[]> words;
    size_t used, capacity;
  };
  Object *allocate(Object header);

  static constexpr size_t smallestInterval = size_t{1} << 20;
  std::vector<Chunk> chunks;
  size_t limit;
  size_t bytesInUse = 0, nextCollection = smallestInterval;
  size_t referencesKept = 0;
};

Value fieldOf(Value record, uint32_t label);

} // namespace subsume::values
