#include "base/Numbers.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <limits>

namespace subsume::base {

namespace {

/// digits * 10^exponent. It is written and read without a decimal point, so the
/// locale does not matter.
struct Decimal {
  int64_t digits;
  int exponent;

  bool readsBackAs(double real) const {
    char text[48];
    snprintf(text, sizeof text, "%llde%d", static_cast<long long>(digits),
             exponent);
    return strtod(text, nullptr) == real;
  }
};

Decimal rounded(double real, int digitCount) {
  char text[48];
  snprintf(text, sizeof text, "%.*e", digitCount - 1, real);
  const char *mark = strchr(text, 'e');
  Decimal decimal = {0, atoi(mark + 1) - (digitCount - 1)};
  for (const char *next = text; next != mark; ++next)
    if ('0' <= *next && *next <= '9')
      decimal.digits = 10 * decimal.digits + (*next - '0');
  return decimal;
}

/// Of a finite, positive double.
Decimal shortest(double real) {
  // Up to 15 digits survive a trip through a normal double, so a shorter
  // decimal shows as trailing zeros.
  using Double = std::numeric_limits<double>;
  for (int count = real < Double::min() ? 1 : Double::digits10;; ++count) {
    Decimal decimal = rounded(real, count);
    if (count == Double::max_digits10 || decimal.readsBackAs(real))
      return decimal;
    // Above a power of two the doubles are twice as far apart as below it, so
    // the farther neighbour may read back when the nearer does not.
    ++decimal.digits;
    if (decimal.readsBackAs(real))
      return decimal;
  }
}

void append(NumberText &text, const char *bytes, size_t length) {
  memcpy(text.bytes + text.length, bytes, length);
  text.length += length;
}

void append(NumberText &text, const char *bytes) {
  append(text, bytes, strlen(bytes));
}

void appendDecimal(NumberText &text, Decimal decimal) {
  for (; decimal.digits % 10 == 0; decimal.digits /= 10)
    ++decimal.exponent;
  NumberText digits = formatInt(decimal.digits);
  int count = static_cast<int>(digits.length);
  int point = count + decimal.exponent;
  const char *zeros = "0000000000000000";
  if (point > 16 || point < -3) {
    append(text, digits.bytes, 1);
    append(text, count > 1 ? "." : "");
    append(text, digits.bytes + 1, count - 1);
    char exponent[16];
    snprintf(exponent, sizeof exponent, "e%+03d", point - 1);
    append(text, exponent);
  } else if (point <= 0) {
    append(text, "0.");
    append(text, zeros, -point);
    append(text, digits.bytes, count);
  } else if (point >= count) {
    append(text, digits.bytes, count);
    append(text, zeros, point - count);
    append(text, ".0");
  } else {
    append(text, digits.bytes, point);
    append(text, ".");
    append(text, digits.bytes + point, count - point);
  }
}

} // namespace

NumberText formatInt(int64_t n) {
  NumberText text;
  uint64_t magnitude = n < 0 ? 0 - static_cast<uint64_t>(n) : n;
  do {
    text.bytes[text.length++] = static_cast<char>('0' + magnitude % 10);
    magnitude /= 10;
  } while (magnitude != 0);
  if (n < 0)
    text.bytes[text.length++] = '-';
  std::reverse(text.bytes, text.bytes + text.length);
  return text;
}

NumberText formatReal(double real) {
  NumberText text;
  if (std::isnan(real)) {
    append(text, "nan");
    return text;
  }
  if (std::signbit(real))
    append(text, "-");
  if (std::isinf(real))
    append(text, "inf");
  else if (real == 0)
    append(text, "0.0");
  else
    appendDecimal(text, shortest(std::fabs(real)));
  return text;
}

int64_t parseInt(const char *text, size_t length, int64_t fallback) {
  bool negative = length > 0 && text[0] == '-';
  size_t first = negative ? 1 : 0;
  if (first == length)
    return fallback;
  int64_t largest = (int64_t{1} << 62) - (negative ? 0 : 1);
  int64_t magnitude = 0;
  for (size_t n = first; n < length; ++n) {
    int digit = text[n] - '0';
    if (digit < 0 || digit > 9 || magnitude > (largest - digit) / 10)
      return fallback;
    magnitude = 10 * magnitude + digit;
  }
  return negative ? -magnitude : magnitude;
}

} // namespace subsume::base
