// What is settled before LLVM sees a program: how each function is called,
// where each datum lies, and which unit holds each function. A unit becomes an
// object file, and the plan is all that the units share.
//
// Only a unit of its own gets cold code the fast register allocator. A large
// program has many, so LLVM holds little of it at a time, and on each core.
#pragma once

#include "backend/Conventions.h"
#include "ir/code/Code.h"

namespace subsume::backend {

/// Which functions are to go without LLVM's optimisations, in units apart.
enum class Division : uint8_t { None, ColdFunctions, AllFunctions };

struct Plan {
  Plan(const code::Module &source, Division division);

  const code::Module &source;
  code::Table<code::FunctionId, Convention> conventions;

  /// The first also holds the data and `main`.
  std::vector<std::vector<code::FunctionId>> units;
  code::Table<code::FunctionId, size_t> unitOf;
  /// Whether another unit than its own calls it.
  code::Table<code::FunctionId, bool> isExported;

  /// All strings share one array and all blocks another, which costs LLVM far
  /// less than a symbol for each. A position is a byte offset in one of them.
  code::Table<code::StaticId, size_t> staticPositions;
  std::string stringBytes;
  size_t blockWords = 0;

  /// The globals that may hold pointers come first: they are the roots.
  code::Table<code::GlobalId, size_t> globalSlots;
  size_t rootCount = 0;

  std::string siteText;
  std::vector<uint64_t> siteOffsets;
  size_t overflowWords = 0;

private:
  void divide(Division division);
  void placeStatics();
  void placeGlobals();
};

/// Whether the collector must know of a value that is held like this.
inline bool isTraced(code::Rep rep) {
  return rep == code::Rep::Any || rep == code::Rep::Pointer;
}

} // namespace subsume::backend
