// The built-in functions on strings and on the program's arguments.
#include "base/Numbers.h"
#include "runtime/Heap.h"
#include "runtime/Process.h"

#include <algorithm>

namespace subsume::runtime {

using namespace base;

namespace {

Value allocateString(size_t length) {
  if (length > maxStringLength || length > heapLimit())
    failOutOfMemory();
  Value string = allocate(stringHeader(length));
  wordsOf(string)[wordsForString(length)] = 0;
  return string;
}

/// `bytes` must lie outside the heap.
Value makeString(const char *bytes, size_t length) {
  Value string = allocateString(length);
  memcpy(bytesOf(string), bytes, length);
  return string;
}

Value makeString(const NumberText &text) {
  return makeString(text.bytes, text.length);
}

const char *argument(Value n) {
  bool exists = 1 <= toInt(n) && toInt(n) < process.argumentCount;
  return exists ? process.arguments[toInt(n)] : nullptr;
}

} // namespace

Value subsumeConcat(Value left, Value right) {
  size_t leftLength = lengthOf(left), rightLength = lengthOf(right);
  if (leftLength == 0 || rightLength == 0)
    return leftLength == 0 ? right : left;
  Root leftRoot(left), rightRoot(right);
  Value result = allocateString(leftLength + rightLength);
  memcpy(bytesOf(result), bytesOf(leftRoot.get()), leftLength);
  memcpy(bytesOf(result) + leftLength, bytesOf(rightRoot.get()), rightLength);
  return result;
}

Value subsumeSubstring(Value string, Value start, Value length) {
  Root root(string);
  Value result = allocateString(toInt(length));
  memcpy(bytesOf(result), bytesOf(root.get()) + toInt(start), toInt(length));
  return result;
}

Value subsumeCompare(Value left, Value right) {
  size_t leftLength = lengthOf(left), rightLength = lengthOf(right);
  int64_t order =
      memcmp(bytesOf(left), bytesOf(right), std::min(leftLength, rightLength));
  if (order == 0)
    order = static_cast<int64_t>(leftLength - rightLength);
  return fromInt(std::clamp<int64_t>(order, -1, 1));
}

Value subsumeShowInt(Value n) { return makeString(formatInt(toInt(n))); }

Value subsumeShowReal(double real) { return makeString(formatReal(real)); }

Value subsumeParseInt(Value string, Value fallback) {
  return fromInt(parseInt(bytesOf(string), lengthOf(string), toInt(fallback)));
}

Value subsumeArgInt(Value n, Value fallback) {
  const char *text = argument(n);
  return text ? fromInt(parseInt(text, strlen(text), toInt(fallback)))
              : fallback;
}

Value subsumeArgString(Value n, Value fallback) {
  const char *text = argument(n);
  return text ? makeString(text, strlen(text)) : fallback;
}

} // namespace subsume::runtime
