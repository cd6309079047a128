// Files as people save them: from bytes to UTF-8 with `\n` line ends.
#pragma once

#include <string>
#include <string_view>

namespace subsume {

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and Windows-1252
/// where the bytes are not UTF-8. CRLF and CR become `\n`.
std::string decodeSource(std::string bytes);

struct Character {
  char32_t code;
  /// In bytes. 0 if they are not UTF-8.
  unsigned length;
};

/// The character that the non-empty `text` starts with.
Character firstCharacter(std::string_view text);

inline bool isContinuationByte(char byte) { return (byte & 0xC0) == 0x80; }

/// A control or formatting character, which a message must not print as it is.
bool isInvisible(char32_t code);

size_t countCharacters(std::string_view text);

} // namespace subsume
