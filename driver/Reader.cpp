#include "driver/Reader.h"

#include "base/Descriptors.h"
#include "source/Source.h"

#include <array>
#include <poll.h>
#include <unistd.h>

namespace subsume::driver {

bool Reader::fill() {
  buffer.erase(0, taken);
  taken = 0;
  std::array<char, 16384> block{};
  ssize_t count = base::readSome(STDIN_FILENO, block.data(), block.size());
  if (count > 0)
    buffer.append(block.data(), count);
  return count > 0;
}

std::optional<std::string> Reader::line() {
  size_t length = 0;
  for (;;) {
    size_t end = buffer.find('\n', taken + length);
    length = std::min(end, buffer.size()) - taken;
    if (end != std::string::npos || length > maxSourceBytes || !fill())
      break;
  }
  if (taken == buffer.size())
    return std::nullopt;
  std::string text = buffer.substr(taken, length);
  taken = std::min(taken + length + 1, buffer.size());
  if (text.ends_with('\r'))
    text.pop_back();
  return text;
}

std::optional<std::string> Reader::bytes(size_t count) {
  while (buffer.size() - taken < count)
    if (!fill())
      return std::nullopt;
  taken += count;
  return buffer.substr(taken - count, count);
}

std::string_view Reader::pending(int milliseconds) {
  pollfd input{STDIN_FILENO, POLLIN, 0};
  if (taken == buffer.size() && poll(&input, 1, milliseconds) > 0)
    fill();
  return std::string_view(buffer).substr(taken);
}

} // namespace subsume::driver
