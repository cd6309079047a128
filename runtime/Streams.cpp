#include "runtime/Streams.h"

#include "base/Descriptors.h"
#include "base/Numbers.h"
#include "runtime/Heap.h"
#include "runtime/Process.h"

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <unistd.h>

namespace subsume::runtime {

using namespace base;

namespace {

char buffer[64 * kibibyte];
size_t buffered = 0;
bool outputIsTerminal = false;
/// The string of all input. It lives outside the heap, and never moves.
Value *input = nullptr;

void put(const char *bytes, size_t length) {
  while (length > 0) {
    if (buffered == sizeof buffer)
      flushOutput();
    size_t part = std::min(length, sizeof buffer - buffered);
    memcpy(buffer + buffered, bytes, part);
    buffered += part;
    bytes += part;
    length -= part;
  }
}

Value put(const NumberText &text) {
  put(text.bytes, text.length);
  return fromInt(0);
}

void readInput() {
  size_t length = 0, capacity = 0;
  while (true) {
    if (length == capacity) {
      capacity = std::max(2 * capacity, 64 * kibibyte);
      if (length > maxStringLength || length > heapLimit())
        failOutOfMemory();
      void *larger = realloc(input, capacity + 2 * wordBytes);
      if (!larger)
        failOutOfMemory();
      input = static_cast<Value *>(larger);
    }
    ssize_t count = readSome(STDIN_FILENO, bytesOf(pointerTo(input)) + length,
                             capacity - length);
    if (count == 0)
      break;
    if (count < 0)
      fail("cannot read standard input: ", strerror(errno));
    length += count;
  }
  input[0] = stringHeader(length);
  memset(bytesOf(pointerTo(input)) + length, 0, wordBytes);
}

} // namespace

void openStreams() { outputIsTerminal = isatty(STDOUT_FILENO) != 0; }

void closeStreams() {
  flushOutput();
  free(input);
  input = nullptr;
}

void flushOutput() {
  int error = writeAll(STDOUT_FILENO, buffer, buffered);
  buffered = 0;
  if (error == EPIPE)
    _exit(0);
  if (error != 0)
    fail("cannot write to standard output: ", strerror(error));
}

Value subsumeInput() {
  if (!input) {
    flushOutput();
    readInput();
  }
  return pointerTo(input);
}

Value subsumePrintString(Value string) {
  put(bytesOf(string), lengthOf(string));
  if (outputIsTerminal && memchr(bytesOf(string), '\n', lengthOf(string)))
    flushOutput();
  return fromInt(0);
}

Value subsumePrintQuoted(Value string) {
  put("\"", 1);
  for (size_t n = 0; n < lengthOf(string); ++n) {
    char byte = bytesOf(string)[n];
    if (byte == '\n' || byte == '\t' || byte == '\\' || byte == '"')
      put("\\", 1);
    put(byte == '\n' ? "n" : byte == '\t' ? "t" : &byte, 1);
  }
  put("\"", 1);
  return fromInt(0);
}

Value subsumePrintInt(Value n) { return put(formatInt(toInt(n))); }

Value subsumePrintReal(double real) { return put(formatReal(real)); }

} // namespace subsume::runtime
