#include "ir/values/Heap.h"

#include <algorithm>
#include <cstring>

namespace subsume::values {

namespace {

constexpr size_t chunkWords = 8192;
constexpr size_t mostFields = (1U << 23) - 1;

/// There is always room for the address of a copy.
size_t wordsOf(Object header) {
  size_t payload = header.kind() == Kind::String ? (size_t{header.tag} + 7) / 8
                                                 : header.size;
  return 1 + std::max<size_t>(payload, 1);
}

Object headerOf(Kind kind, size_t size, size_t tag) {
  invariant(size <= mostFields, "a value has too many parts");
  return {static_cast<uint32_t>(kind), 0, static_cast<uint32_t>(size),
          static_cast<uint32_t>(tag)};
}

[[noreturn]] void failOutOfMemory() {
  throw Failure{"out of memory (SUBSUME_HEAP sets the limit)"};
}

} // namespace

double Value::asNumber() const {
  if (isInteger())
    return static_cast<double>(asInteger());
  double real = 0;
  std::memcpy(&real, static_cast<void *>(as(Kind::Real).begin()), sizeof real);
  return real;
}

std::string_view Value::asString() const {
  Object &string = as(Kind::String);
  return {reinterpret_cast<const char *>(string.begin()), string.tag};
}

Value fieldOf(Value record, uint32_t label) {
  Object &object = record.as(Kind::Record);
  Value *labels = object.begin(), *values = labels + object.size / 2;
  Value *found = std::partition_point(
      labels, values, [&](Value other) { return other.asInteger() < label; });
  Value::expect(found != values && found->asInteger() == label);
  return values[found - labels];
}

Object *Heap::allocate(Object header) {
  size_t words = wordsOf(header);
  Chunk *chunk = chunks.empty() ? nullptr : &chunks.back();
  if (!chunk || chunk->used + words > chunk->capacity) {
    size_t capacity = std::max(words, chunkWords);
    chunk = &chunks.emplace_back(Chunk{
        std::make_unique_for_overwrite<uint64_t[]>(capacity), 0, capacity});
  }
  auto *object = new (chunk->words.get() + chunk->used) Object(header);
  chunk->used += words;
  bytesInUse += words * sizeof(Value);
  return object;
}

Object *Heap::make(Kind kind, uint32_t tag, std::span<const Value> fields) {
  Object *object = allocate(headerOf(kind, fields.size(), tag));
  Value *next = object->begin();
  for (Value field : fields)
    new (next++) Value(field);
  return object;
}

Value Heap::real(double value) {
  Object *object = allocate(headerOf(Kind::Real, 0, 0));
  std::memcpy(static_cast<void *>(object->begin()), &value, sizeof value);
  return object;
}

void Heap::requireRoom(size_t bytes) const {
  if (bytes > limit)
    failOutOfMemory();
}

Value Heap::string(std::string_view text, std::string_view more) {
  size_t length = text.size() + more.size();
  requireRoom(length > UINT32_MAX ? SIZE_MAX : length);
  Object *object = allocate(headerOf(Kind::String, 0, length));
  auto *bytes = reinterpret_cast<char *>(object->begin());
  std::copy(more.begin(), more.end(),
            std::copy(text.begin(), text.end(), bytes));
  return object;
}

Value Heap::record(std::vector<std::pair<uint32_t, Value>> fields) {
  std::sort(fields.begin(), fields.end(),
            [](const auto &a, const auto &b) { return a.first < b.first; });
  Object *object = allocate(headerOf(Kind::Record, 2 * fields.size(), 0));
  Value *next = object->begin();
  for (auto [label, value] : fields) {
    new (next + fields.size()) Value(value);
    new (next++) Value(Value::integer(label));
  }
  return object;
}

void Heap::keep(Value &root) {
  ++referencesKept;
  if (root.isInteger())
    return;
  Object &object = root.object();
  if (object.kind() != Kind::Moved) {
    Object *copy = allocate(object);
    std::memcpy(static_cast<void *>(copy), &object,
                wordsOf(object) * sizeof(Value));
    object.become(Kind::Moved);
    *object.begin() = copy;
  }
  root = *object.begin();
}

void Heap::collect(const std::function<void()> &keepRoots) {
  std::vector<Chunk> old;
  old.swap(chunks);
  bytesInUse = referencesKept = 0;
  keepRoots();
  size_t rootBytes = referencesKept * sizeof(Value);
  for (size_t n = 0; n < chunks.size(); ++n)
    for (size_t scanned = 0; scanned < chunks[n].used;) {
      auto &object = reinterpret_cast<Object &>(chunks[n].words[scanned]);
      for (Value &field : object)
        keep(field);
      scanned += wordsOf(object);
    }
  requireRoom(bytesInUse);
  // The work of a collection is paid for by as much allocation.
  nextCollection =
      bytesInUse + std::max(smallestInterval, bytesInUse + rootBytes);
}

} // namespace subsume::values
