#include "ir/interpret/StandardStreams.h"

#include "base/Descriptors.h"
#include "ir/interpret/Values.h"

#include <cerrno>
#include <cstring>
#include <unistd.h>

namespace subsume::interpreter {

constexpr size_t bufferBytes = size_t{16} << 10;

StandardStreams::StandardStreams()
    : unread(bufferBytes), unwritten(bufferBytes) {
  setp(unwritten.data(), unwritten.data() + bufferBytes);
  input.exceptions(std::ios::badbit);
  output.exceptions(std::ios::badbit);
}

StandardStreams::int_type StandardStreams::underflow() {
  ssize_t count = base::readSome(STDIN_FILENO, unread.data(), bufferBytes);
  if (count < 0)
    throw Failure{std::string("cannot read standard input: ") +
                  std::strerror(errno)};
  setg(unread.data(), unread.data(), unread.data() + count);
  return count == 0 ? traits_type::eof() : traits_type::to_int_type(unread[0]);
}

StandardStreams::int_type StandardStreams::overflow(int_type byte) {
  sync();
  return byte == traits_type::eof() ? traits_type::not_eof(byte)
                                    : sputc(traits_type::to_char_type(byte));
}

int StandardStreams::sync() {
  int error = base::writeAll(STDOUT_FILENO, pbase(), pptr() - pbase());
  setp(pbase(), epptr());
  if (error == EPIPE)
    throw OutputClosed();
  if (error != 0)
    throw Failure{std::string("cannot write to standard output: ") +
                  std::strerror(error)};
  return 0;
}

} // namespace subsume::interpreter
