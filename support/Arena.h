// Storage for trees. Everything is freed at once, so that no destructor
// recurses as deep as the user's input.
#pragma once

#include <algorithm>
#include <memory>
#include <memory_resource>
#include <span>
#include <string_view>
#include <type_traits>
#include <vector>

namespace subsume {

class Arena {
public:
  template <typename T> T *make(const T &value) {
    return copy(std::span<const T>(&value, 1)).data();
  }

  template <typename T> std::span<T> copy(std::span<const T> values) {
    static_assert(std::is_trivially_destructible_v<T>);
    if (values.empty())
      return {};
    T *first = std::pmr::polymorphic_allocator<T>(memory.get())
                   .allocate(values.size());
    std::uninitialized_copy(values.begin(), values.end(), first);
    return {first, values.size()};
  }

  template <typename T> std::span<T> copy(const std::vector<T> &values) {
    return copy(std::span<const T>(values));
  }

  std::string_view copyText(std::string_view text) {
    return {copy(std::span<const char>(text)).data(), text.size()};
  }

private:
  std::unique_ptr<std::pmr::monotonic_buffer_resource> memory =
      std::make_unique<std::pmr::monotonic_buffer_resource>();
};

} // namespace subsume
