// Objects are born in the nursery. A minor collection moves its survivors to
// the end of the old space; a major one moves everything that lives to a new
// old space, and runs when that has doubled.
//
// The nursery is small while little survives, so that it stays in the cache,
// and grows when much does. It is also never smaller than the shadow stack, so
// scanning a deep stack costs a constant for each word allocated, and returns
// need not maintain a watermark.
#include "runtime/Heap.h"

#include "runtime/Evacuator.h"
#include "runtime/Process.h"
#include "runtime/RememberedSet.h"

#include <algorithm>

namespace subsume::runtime {

namespace {

constexpr size_t smallestNursery = 256 * kibibyte;
constexpr size_t largestNursery = 16 * mebibyte;
constexpr size_t smallestOldSpace = 16 * mebibyte;
/// Room after a space for a run of allocations, and for Evacuator::overrun.
constexpr size_t slack = 2 * bytesPerHeapCheck;
/// Under stress, a shadow stack up to this size does not delay a collection.
constexpr size_t shallowStack = 4 * kibibyte;

size_t bytesBetween(const Value *first, const Value *last) {
  return (last - first) * wordBytes;
}

Region reserveOrFail(size_t bytes) {
  Region region = Region::reserve(bytes);
  if (!region.start)
    failOutOfMemory();
  return region;
}

class Heap {
public:
  void open(const Limits &newLimits, Value *newFirstRoot) {
    limits = newLimits;
    firstRoot = newFirstRoot;
    majorThreshold = thresholdFor(0);
    old = reserveOrFail(majorThreshold + largestNursery + slack);
    oldEnd = old.words();
    resetNursery(0);
  }

  void close() {
    nursery.release();
    old.release();
    remembered.release();
  }

  /// Afterwards `request` bytes are free, besides those of a heap check.
  void collect(size_t request) {
    size_t young = youngBytes();
    ++stats.collections;
    stats.bytesAllocated += young;
    size_t before = oldBytes();
    if (before > majorThreshold || before + young + slack > old.bytes) {
      collectAll();
    } else {
      collectNursery();
      notePeak(oldBytes() + young);
      adaptNursery(young, oldBytes() - before);
    }
    remembered.clear();
    resetNursery(request);
  }

  void remember(Value *slot, Value value) {
    auto isYoung = [&](Value v) { return isPointer(v) && nursery.contains(v); };
    if (isYoung(value) && !isYoung(*slot))
      remembered.add(slot);
  }

  size_t limit() const { return limits.heap; }

  HeapStats currentStats() {
    notePeak(oldBytes() + youngBytes());
    HeapStats result = stats;
    result.bytesAllocated += youngBytes();
    return result;
  }

private:
  size_t oldBytes() const { return bytesBetween(old.words(), oldEnd); }
  size_t youngBytes() const {
    return bytesBetween(youngStart, process.program->allocation);
  }
  void notePeak(size_t bytes) {
    stats.peakBytes = std::max<uint64_t>(stats.peakBytes, bytes);
  }

  void collectNursery() {
    Evacuator evacuator(
        oldEnd, [from = nursery](Value value) { return from.contains(value); });
    evacuator.visit(firstRoot, process.program->roots);
    for (Value *slot : remembered)
      evacuator.visit(*slot);
    oldEnd = evacuator.finish();
  }

  void collectAll() {
    const Program &program = *process.program;
    size_t used = oldBytes() + youngBytes();
    old.shrink(oldBytes() + slack);
    Region next = Region::reserve(capacityFor(used));
    if (!next.start)
      next = reserveOrFail(used + slack);
    Evacuator evacuator(next.words(), [young = nursery, from = old](Value v) {
      return from.contains(v) || young.contains(v);
    });
    evacuator.visit(firstRoot, program.roots);
    evacuator.visit(program.globals, program.globals + program.globalCount);
    oldEnd = evacuator.finish();
    old.release();
    old = next;

    size_t live = oldBytes();
    ++stats.majorCollections;
    notePeak(used + live);
    if (live > limits.heap)
      failOutOfMemory();
    majorThreshold = thresholdFor(live);
    old.shrink(capacityFor(live));
  }

  size_t stackBytes() const {
    return bytesBetween(firstRoot, process.program->roots);
  }

  size_t thresholdFor(size_t live) const {
    size_t least = limits.stress ? 16 * kibibyte : smallestOldSpace;
    size_t roomy = std::max(2 * live, live + least) + stackBytes();
    // Near the limit, still leave enough room to pay for the next collection.
    return std::max(std::min(roomy, limits.heap), live + live / 4);
  }

  size_t capacityFor(size_t live) const {
    return thresholdFor(live) + nursery.bytes + slack;
  }

  void adaptNursery(size_t young, size_t survived) {
    if (survived > young / 64)
      preferredNursery = std::min(2 * preferredNursery, largestNursery);
    else if (survived < young / 1024)
      preferredNursery = std::max(preferredNursery / 2, smallestNursery);
  }

  void resetNursery(size_t request) {
    Program &program = *process.program;
    size_t wanted = std::min(preferredNursery, limits.heap / 4);
    size_t size = std::max(wanted, stackBytes()) + request;
    Value *start = nursery.words();
    if (limits.stress && start)
      start = poisonAndMoveOn(size);
    size_t needed = std::max(size, largestNursery) + slack;
    if (needed > nursery.bytes || 4 * needed < nursery.bytes) {
      nursery.release();
      nursery = reserveOrFail(needed + (size > largestNursery ? size / 2 : 0));
      start = nursery.words();
    }
    program.nurseryStart = reinterpret_cast<uintptr_t>(nursery.start);
    program.nurseryBytes = nursery.bytes;
    program.allocation = youngStart = start;
    if (limits.stress && stackBytes() <= shallowStack)
      program.limit = start - 1;
    else
      program.limit = start + (limits.stress ? stackBytes() : size) / wordBytes;
  }

  /// Makes a pointer that the collector missed lead to nonsense for a while.
  Value *poisonAndMoveOn(size_t size) const {
    Value *end = process.program->allocation;
    std::fill(youngStart, end, ~Value{0});
    size_t used = bytesBetween(nursery.words(), end);
    bool fits = used < smallestNursery && used + size + slack <= nursery.bytes;
    return fits ? end : nursery.words();
  }

  Limits limits{};
  Value *firstRoot = nullptr;
  Region nursery, old;
  Value *youngStart = nullptr, *oldEnd = nullptr;
  size_t preferredNursery = smallestNursery;
  size_t majorThreshold = 0;
  RememberedSet remembered;
  HeapStats stats{};
};

constinit Heap heap;

} // namespace

void openHeap(const Limits &limits, Value *firstRoot) {
  process.program->roots = firstRoot;
  heap = Heap();
  heap.open(limits, firstRoot);
}

void closeHeap() { heap.close(); }

HeapStats heapStats() { return heap.currentStats(); }

size_t heapLimit() { return heap.limit(); }

Value allocate(Header header) {
  Program &program = *process.program;
  size_t words = 1 + sizeOf(header);
  if (program.limit - program.allocation < static_cast<ptrdiff_t>(words))
    heap.collect(words * wordBytes);
  Value *object = program.allocation;
  program.allocation += words;
  object[0] = header;
  return pointerTo(object);
}

Root::Root(Value value) : slot(process.program->roots++) { *slot = value; }
Root::~Root() { --process.program->roots; }

void failOutOfMemory() {
  fail("out of memory", " (SUBSUME_HEAP sets the limit)");
}

void subsumeCollect() { heap.collect(0); }

void subsumeRemember(Value *slot, Value value) { heap.remember(slot, value); }

Value subsumeBlankBlock(Header header) {
  Value block = allocate(header);
  std::fill_n(wordsOf(block) + 1, sizeOf(header), fromInt(0));
  return block;
}

} // namespace subsume::runtime
