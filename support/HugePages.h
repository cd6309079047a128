// On large types, half of the checker's time goes to first touching its memory.
// Huge pages took `check` of 5000 nested binders from 53 ms to 29 ms. The first
// part of the heap and of the stack stays on small pages, so that a small
// program does not pay for clearing a huge one.
#pragma once

#include <cstddef>
#include <cstdint>

namespace subsume {

/// Asks for huge pages in what the C library's allocator hands out next.
void preferHugeHeapPages();
/// The same for a stack of `size` bytes that grows down from `top`.
void preferHugeStackPages(uintptr_t top, size_t size);

} // namespace subsume
