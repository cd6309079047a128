// Objects are born in the nursery. A minor collection copies its survivors to
// the end of the old space. When that has doubled, a major one compacts it.
//
// The nursery is small while little survives, so that it stays in the cache,
// and grows when much does. It is also never smaller than the shadow stack, so
// scanning a deep stack costs a constant for each word allocated, and returns
// need not maintain a watermark.
#include "runtime/Heap.h"

#include "runtime/Compactor.h"
#include "runtime/Evacuator.h"
#include "runtime/HeapCheck.h"
#include "runtime/Process.h"
#include "runtime/Stack.h"

#include <algorithm>

namespace subsume::runtime {

using namespace base;

namespace {

constexpr size_t smallestNursery = 512 * kibibyte;
constexpr size_t smallestOldSpace = 8 * mebibyte;
/// Room after a space for a run of allocations, and for Evacuator::overrun.
constexpr size_t slack = 2 * bytesPerHeapCheck;
/// Under stress, a shadow stack up to this size does not delay a collection.
constexpr size_t shallowStack = 4 * kibibyte;
/// Under stress, each collection pays for this much of a major one.
constexpr size_t stressedBytesPerCollection = 512;
constexpr size_t stressedMajorsAtFullRate = 256;

constexpr Value poison = ~Value{0};

size_t bytesBetween(const Value *first, const Value *last) {
  return (last - first) * wordBytes;
}

class Heap {
public:
  void open(const Limits &newLimits, Value *newFirstRoot) {
    limits = newLimits;
    firstRoot = newFirstRoot;
    majorThreshold = thresholdFor(0);
    old = Region::reserveUpTo(limits.oldSpace);
    oldEnd = old.words();
    if (!commitOldSpace(0))
      failOutOfMemory();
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
    collectNursery();
    notePeak(oldBytes() + young);
    adaptNursery(young, oldBytes() - before);
    if (oldBytes() > majorThreshold || isStressedMajorDue() ||
        !commitOldSpace(request))
      collectOldSpace();
    if (!commitOldSpace(request))
      failOutOfMemory();
    resetNursery(request);
  }

  void remember(Value *slot, Value value) {
    auto isYoung = [&](Value v) { return isPointer(v) && nursery.contains(v); };
    if (!isYoung(value) || isYoung(*slot))
      return;
    // A loop that allocates nothing can add one slot without end.
    if (remembered.isFull()) {
      size_t capacity = remembered.size();
      std::sort(remembered.begin(), remembered.end());
      remembered.truncate(std::unique(remembered.begin(), remembered.end()));
      if (remembered.size() > capacity / 2)
        remembered.grow();
    }
    remembered.push(slot);
  }

  size_t limit() const { return limits.heap; }
  bool isBoundByUlimit() const { return limits.oldSpace < limits.heap; }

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

  /// Makes room for all that the next minor collection may copy.
  bool commitOldSpace(size_t request) {
    return old.commit(oldBytes() + nurserySize() + request + slack);
  }

  std::span<Value> shadowStack() const {
    return {firstRoot, process.program->roots};
  }

  void collectNursery() {
    Evacuator evacuator(nursery, oldEnd);
    for (Value &root : shadowStack())
      evacuator.visit(root);
    while (remembered.size() != 0)
      evacuator.visit(*remembered.pop());
    oldEnd = evacuator.finish();
  }

  /// They also grow rarer as they go on, so that a long run stays affordable.
  bool isStressedMajorDue() const {
    size_t work =
        oldBytes() + stackBytes() + process.program->globalCount * wordBytes;
    size_t paid = (stats.collections - lastMajor) * stressedBytesPerCollection;
    return limits.stress && paid >= work * (1 + stats.majorCollections /
                                                    stressedMajorsAtFullRate);
  }

  void collectOldSpace() {
    const Program &program = *process.program;
    Roots roots = {shadowStack(), {program.globals, program.globalCount}};
    size_t before = oldBytes();
    Value *formerEnd = oldEnd;
    oldEnd = old.words() + compact({old.words(), oldEnd}, roots, limits.stress);
    ++stats.majorCollections;
    lastMajor = stats.collections;
    if (limits.stress) {
      std::fill(oldEnd, formerEnd, poison);
      if (const char *fault =
              findHeapFault({old.words(), oldEnd}, roots, {old, nursery}))
        failInternally("the heap is damaged: ", fault);
    }
    size_t live = oldBytes();
    // With the old space nearly full, collections would take all the time.
    if (live > limits.heap || live + live / 8 > old.bytes)
      failOutOfMemory();
    majorThreshold = thresholdFor(live);
    if (before > 4 * majorThreshold)
      old.discardFrom(2 * majorThreshold);
  }

  size_t stackBytes() const { return shadowStack().size_bytes(); }

  size_t thresholdFor(size_t live) const {
    size_t least = limits.stress ? 16 * kibibyte : smallestOldSpace;
    size_t roomy = std::max(2 * live, live + least) + stackBytes();
    // Near the limit, still leave enough room to pay for the next collection.
    return std::max(std::min(roomy, limits.heap), live + live / 8);
  }

  size_t nurserySize() const {
    return std::max(std::min(preferredNursery, limits.heap / 4), stackBytes());
  }

  void adaptNursery(size_t young, size_t survived) {
    if (survived > young / 32)
      preferredNursery = std::min(2 * preferredNursery, limits.nursery);
    else if (survived < young / 256)
      preferredNursery = std::max(preferredNursery / 2, smallestNursery);
  }

  void resetNursery(size_t request) {
    Program &program = *process.program;
    size_t size = nurserySize() + request;
    Value *start = nursery.words();
    if (limits.stress && start)
      start = poisonAndMoveOn(size);
    size_t needed = std::max(size, limits.nursery) + slack;
    if (needed > nursery.bytes || 4 * needed < nursery.bytes) {
      nursery.release();
      nursery =
          Region::reserve(needed + (size > limits.nursery ? size / 2 : 0));
      start = nursery.words();
    }
    if (!nursery.commit(bytesBetween(nursery.words(), start) + size + slack))
      failOutOfMemory();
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
    std::fill(youngStart, end, poison);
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
  /// The number of the collection that was the latest major one.
  uint64_t lastMajor = 0;
  /// The slots outside the nursery that may point into it.
  Stack<Value *> remembered;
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
  fail("out of memory", heap.isBoundByUlimit()
                            ? ulimitAdvice()
                            : " (SUBSUME_HEAP sets the limit)");
}

void subsumeCollect() { heap.collect(0); }

void subsumeRemember(Value *slot, Value value) { heap.remember(slot, value); }

Value subsumeBlankBlock(Header header) {
  Value block = allocate(header);
  std::fill_n(wordsOf(block) + 1, sizeOf(header), fromInt(0));
  return block;
}

} // namespace subsume::runtime
