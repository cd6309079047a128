#include "backend/Frame.h"

namespace subsume::backend {

llvm::Value *mergeValues(Builder &builder, llvm::ArrayRef<Incoming> incoming) {
  llvm::Value *first = incoming.front().first;
  if (llvm::all_of(incoming,
                   [&](Incoming each) { return each.first == first; }))
    return first;
  llvm::PHINode *phi = builder.CreatePHI(first->getType(), incoming.size());
  for (auto [value, block] : incoming)
    phi->addIncoming(value, block);
  return phi;
}

llvm::Value *Frame::slotAddress(Builder &builder, size_t slot) const {
  return slot == 0
             ? base
             : builder.CreateConstGEP1_64(builder.getInt64Ty(), base, slot);
}

llvm::Value *Frame::read(Builder &builder, code::Var var) {
  Place &place = pointers.at(var);
  if (!place.value)
    place.value = builder.CreateLoad(builder.getInt64Ty(),
                                     slotAddress(builder, place.slot));
  return place.value;
}

void Frame::dropUnless(llvm::function_ref<bool(code::Var)> isLive) {
  std::erase_if(pointers,
                [&](const auto &each) { return !isLive(each.first); });
}

size_t Frame::registerCount() const {
  return llvm::count_if(pointers,
                        [](const auto &each) { return each.second.mayMove(); });
}

llvm::Value *Frame::save(Builder &builder) {
  std::vector<bool> taken;
  auto take = [&](size_t slot) {
    taken.resize(std::max(taken.size(), slot + 1));
    taken[slot] = true;
  };
  for (const auto &[var, place] : pointers)
    if (place.slot != noSlot)
      take(place.slot);

  size_t next = 0;
  for (auto &[var, place] : pointers) {
    if (!place.mayMove())
      continue;
    if (place.slot == noSlot) {
      while (next < taken.size() && taken[next])
        ++next;
      take(next);
      place.slot = static_cast<int>(next);
      builder.CreateStore(place.value, slotAddress(builder, next));
    }
    place.value = nullptr;
  }
  // A gap may hold a stale pointer, or one that would keep garbage alive.
  for (; next < taken.size(); ++next)
    if (!taken[next])
      builder.CreateStore(builder.getInt64(0), slotAddress(builder, next));
  freeBytes = 0;
  return slotAddress(builder, taken.size());
}

void Frame::rejoin(Builder &builder, llvm::BasicBlock *block, Frame collected,
                   llvm::BasicBlock *slowPath) {
  Builder afterCollection(slowPath);
  for (auto &[var, place] : pointers)
    if (place.mayMove())
      place.value = mergeValues(
          builder, {{place.value, block},
                    {collected.read(afterCollection, var), slowPath}});
  allocation = mergeValues(
      builder, {{allocation, block}, {collected.allocation, slowPath}});
}

Frame Frame::merge(Builder &builder, std::vector<Edge> &edges) {
  auto mergeEach = [&](auto valueOn) {
    llvm::SmallVector<Incoming> incoming;
    for (Edge &edge : edges)
      incoming.emplace_back(valueOn(edge), edge.block);
    return mergeValues(builder, incoming);
  };
  Frame merged = edges.front().frame;
  merged.allocation =
      mergeEach([](Edge &edge) { return edge.frame.allocation; });
  for (const Edge &edge : edges)
    merged.freeBytes = std::min(merged.freeBytes, edge.frame.freeBytes);

  for (auto &entry : merged.pointers) {
    code::Var var = entry.first;
    Place &place = entry.second;
    bool allLoaded = true;
    for (const Edge &edge : edges) {
      const Place &other = edge.frame.pointers.at(var);
      allLoaded = allLoaded && other.value;
      if (other.slot != place.slot)
        place.slot = noSlot;
    }
    place.value = nullptr;
    if (allLoaded || place.slot == noSlot)
      place.value = mergeEach([&](Edge &edge) {
        Builder atEnd(edge.block);
        return edge.frame.read(atEnd, var);
      });
  }
  return merged;
}

} // namespace subsume::backend
