#include "frontend/Literals.h"

#include "source/Decode.h"
#include "source/Diagnostic.h"

#include <cmath>
#include <cstdlib>
#include <fmt/core.h>

namespace subsume {
namespace {

constexpr auto firstTooLarge = static_cast<uint64_t>(-leastInt);

/// Exact up to 2^62. Anything larger gives some value above that.
uint64_t magnitude(std::string_view digits) {
  uint64_t value = 0;
  for (char digit : digits) {
    if (digit == '_')
      continue;
    if (value > firstTooLarge / 10)
      return firstTooLarge + 1;
    value = 10 * value + (digit - '0');
  }
  return value;
}

} // namespace

bool negatesToLeastInt(std::string_view digits) {
  return magnitude(digits) == firstTooLarge;
}

int64_t integerValue(std::string_view digits, Span span) {
  uint64_t value = magnitude(digits);
  if (value >= firstTooLarge)
    reject(ErrorClass::Syntax, span, "this integer is too large",
           {{fmt::format("an `Int` is between {} and {}", leastInt,
                         firstTooLarge - 1)}});
  return static_cast<int64_t>(value);
}

double realValue(std::string_view text, Span span) {
  std::string plain;
  for (char byte : text)
    // The one character here that is not ASCII is the minus sign U+2212.
    if (byte != '_' && !isContinuationByte(byte))
      plain += (byte & 0x80) == 0 ? byte : '-';
  double value = std::strtod(plain.c_str(), nullptr);
  if (std::isinf(value))
    reject(ErrorClass::Syntax, span, "this number is too large",
           {{"the largest `Real` is about 1.8e308"}});
  return value;
}

std::string stringValue(std::string_view text, Span span) {
  constexpr std::string_view escapes = "nt\\\"";
  constexpr std::string_view meanings = "\n\t\\\"";
  std::string value;
  for (uint32_t at = 1; at + 1 < text.size(); ++at) {
    if (text[at] != '\\') {
      value += text[at];
      continue;
    }
    size_t escape = escapes.find(text[at + 1]);
    if (escape == std::string_view::npos) {
      uint32_t length = 1 + firstCharacter(text.substr(at + 1)).length;
      reject(ErrorClass::Syntax,
             {span.file, span.begin + at, span.begin + at + length},
             "unknown escape " + backquoted(text.substr(at, length)),
             {{R"(the escapes are `\n`, `\t`, `\\` and `\"`)"}});
    }
    value += meanings[escape];
    ++at;
  }
  return value;
}

} // namespace subsume
