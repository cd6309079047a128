// Interned names: comparing or hashing one costs the same as an integer.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace subsume {

class Symbol {
public:
  /// The empty name.
  Symbol() = default;
  explicit Symbol(std::string_view text);
  static Symbol fromIndex(uint32_t index) {
    Symbol symbol;
    symbol.id = index;
    return symbol;
  }

  std::string_view text() const;
  std::string str() const { return std::string(text()); }
  uint32_t index() const { return id; }
  bool empty() const { return id == 0; }

  bool operator==(const Symbol &) const = default;
  /// Alphabetical, by bytes, so that no order depends on when a name was seen.
  bool operator<(Symbol other) const {
    return id != other.id && text() < other.text();
  }

private:
  uint32_t id = 0;
};

} // namespace subsume

template <> struct std::hash<subsume::Symbol> {
  size_t operator()(subsume::Symbol symbol) const noexcept {
    return symbol.index();
  }
};
