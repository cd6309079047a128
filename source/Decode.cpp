#include "source/Decode.h"

#include <algorithm>
#include <array>
#include <optional>

namespace subsume {
namespace {

constexpr char32_t replacementCharacter = 0xFFFD;

void appendUtf8(std::string &text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  int trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(0xFF80 >> trailing | code >> 6 * trailing);
  while (trailing-- > 0)
    text += static_cast<char>(0x80 | (code >> 6 * trailing & 0x3F));
}

char32_t fromWindows1252(unsigned char byte) {
  // The other bytes have the values of Latin-1.
  static constexpr std::array<char16_t, 32> from0x80 = {
      0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
      0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008D, 0x017D, 0x008F,
      0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
      0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
  return byte >= 0x80 && byte < 0xA0 ? from0x80[byte - 0x80] : byte;
}

enum class ByteOrder { Little, Big };

/// Without a mark, UTF-16 shows in the zero half of each ASCII character.
std::optional<ByteOrder> utf16Order(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE"))
    return ByteOrder::Little;
  if (bytes.starts_with("\xFE\xFF"))
    return ByteOrder::Big;
  size_t units = std::min<size_t>(bytes.size() / 2, 4096);
  size_t little = 0;
  size_t big = 0;
  for (size_t unit = 0; unit < units; ++unit) {
    bool firstIsZero = bytes[2 * unit] == 0;
    bool secondIsZero = bytes[2 * unit + 1] == 0;
    little += !firstIsZero && secondIsZero;
    big += firstIsZero && !secondIsZero;
  }
  if (4 * std::max(little, big) <= units)
    return std::nullopt;
  return little > big ? ByteOrder::Little : ByteOrder::Big;
}

std::string fromUtf16(std::string_view bytes, ByteOrder order) {
  auto unitAt = [&](size_t at) -> char32_t {
    auto first = static_cast<unsigned char>(bytes[at]);
    auto second = static_cast<unsigned char>(bytes[at + 1]);
    return order == ByteOrder::Big ? first << 8 | second : second << 8 | first;
  };
  std::string text;
  for (size_t at = 0; at + 1 < bytes.size(); at += 2) {
    char32_t code = unitAt(at);
    if (code >> 10 == 0xD800 >> 10 && at + 3 < bytes.size() &&
        unitAt(at + 2) >> 10 == 0xDC00 >> 10) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unitAt(at) & 0x3FF));
    } else if (code >= 0xD800 && code < 0xE000) {
      code = replacementCharacter;
    }
    appendUtf8(text, code);
  }
  if (bytes.size() % 2 != 0)
    appendUtf8(text, replacementCharacter);
  return text;
}

bool isUtf8(std::string_view bytes) {
  const char *end = bytes.data() + bytes.size();
  for (const char *at = bytes.data(); at != end;) {
    unsigned length = (*at & 0x80) == 0 ? 1 : firstCharacter({at, end}).length;
    if (length == 0)
      return false;
    at += length;
  }
  return true;
}

/// Whether some of the bytes were surely saved as UTF-8: Latin, Greek, a symbol
/// or an emoji. Other sequences arise by chance in Windows-1252, as `×µ` does.
bool isPartlyUtf8(std::string_view bytes) {
  constexpr std::string_view leads = "\xC2\xC3\xCE\xCF\xE2\xF0";
  for (size_t at = bytes.find_first_of(leads); at != std::string_view::npos;
       at = bytes.find_first_of(leads, at + 1))
    if (firstCharacter(bytes.substr(at)).length != 0)
      return true;
  return false;
}

/// A file that has been edited in both encodings keeps what is UTF-8.
std::string repairUtf8(std::string_view bytes) {
  bool mixed = isPartlyUtf8(bytes);
  std::string text;
  while (!bytes.empty()) {
    Character character = mixed ? firstCharacter(bytes) : Character();
    if (character.length == 0)
      character = {fromWindows1252(bytes[0]), 1};
    appendUtf8(text, character.code);
    bytes.remove_prefix(character.length);
  }
  return text;
}

void unifyLineEnds(std::string &text) {
  size_t kept = text.find('\r');
  if (kept == std::string::npos)
    return;
  for (size_t at = kept; at < text.size(); ++at)
    if (text[at] != '\r')
      text[kept++] = text[at];
    else if (text[at + 1] != '\n')
      text[kept++] = '\n';
  text.resize(kept);
}

} // namespace

Character firstCharacter(std::string_view text) {
  auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80)
    return {lead, 1};
  unsigned length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC0 || lead > 0xF4 || text.size() < length)
    return {};
  char32_t code = lead & 0x7F >> length;
  for (char byte : text.substr(1, length - 1)) {
    if (!isContinuationByte(byte))
      return {};
    code = code << 6 | (byte & 0x3F);
  }
  char32_t least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
  if (code < least || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000))
    return {};
  return {code, length};
}

bool isInvisible(char32_t code) {
  return code < ' ' || (code >= 0x7F && code < 0xA0) || code == 0xAD ||
         (code >= 0x200B && code <= 0x200F) ||
         (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2060 && code <= 0x206F) || code == 0xFEFF;
}

size_t countCharacters(std::string_view text) {
  return text.size() -
         std::count_if(text.begin(), text.end(), isContinuationByte);
}

std::string decodeSource(std::string bytes) {
  if (std::optional<ByteOrder> order = utf16Order(bytes))
    bytes = fromUtf16(bytes, *order);
  else if (!isUtf8(bytes))
    bytes = repairUtf8(bytes);
  constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";
  if (bytes.starts_with(byteOrderMark))
    bytes.erase(0, byteOrderMark.size());
  unifyLineEnds(bytes);
  return bytes;
}

} // namespace subsume
