// The process's standard streams, as a running program sees them. Unlike
// std::cin and std::cout, they wait for a descriptor that is non-blocking.
#pragma once

#include <istream>
#include <ostream>
#include <vector>

namespace subsume::interpreter {

/// The reader of the output has gone, which is no error.
struct OutputClosed {};

/// Reading or writing may throw a Failure or OutputClosed.
class StandardStreams : std::streambuf {
public:
  StandardStreams();

  std::istream input{this};
  std::ostream output{this};

private:
  int_type underflow() override;
  int_type overflow(int_type byte) override;
  int sync() override;

  std::vector<char> unread, unwritten;
};

} // namespace subsume::interpreter
