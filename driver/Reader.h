// Standard input, a line or a block at a time, for the commands that converse.
// Unlike a C++ stream, it can tell whether more has arrived.
#pragma once

#include <optional>
#include <string>

namespace subsume::driver {

class Reader {
public:
  /// Without its line end. Nothing at the end of the input.
  std::optional<std::string> line();
  /// Nothing if the input ends first.
  std::optional<std::string> bytes(size_t count);
  /// What has arrived and is not yet read, after a wait of at most
  /// `milliseconds` if there is none.
  std::string_view pending(int milliseconds);

private:
  bool fill();

  std::string buffer;
  size_t taken = 0;
};

} // namespace subsume::driver
