#include "backend/Plan.h"

#include "ir/code/CallGraph.h"
#include "runtime/Value.h"

#include <algorithm>

namespace subsume::backend {

using namespace code;
using runtime::wordBytes;

namespace {

/// In blocks and instructions.
constexpr size_t unitSize = 12'000;

size_t sizeOf(const Function &function) {
  size_t size = function.blocks.size();
  for (const BasicBlock &block : function.blocks)
    size += block.instructions.size();
  return size;
}

} // namespace

Plan::Plan(const Module &source, Division division)
    : source(source), conventions(chooseConventions(source)), units(1),
      isExported(source.functions.size()) {
  divide(division);
  placeStatics();
  placeGlobals();
  for (const std::string &site : source.sites) {
    siteOffsets.push_back(siteText.size());
    siteText += site + '\0';
    if (site.find('\0') == std::string::npos) // an empty note
      siteText += '\0';
  }
  for (const Function &function : source.functions)
    overflowWords = std::max(
        {overflowWords, function.results.size(), function.params().size()});
}

void Plan::divide(Division division) {
  size_t filled = division == Division::AllFunctions ? 0 : unitSize;
  for (FunctionId id : source.functions.ids()) {
    const Function &function = source.functions[id];
    bool isApart = division == Division::AllFunctions ||
                   (division == Division::ColdFunctions && function.cold);
    if (isApart && filled >= unitSize) {
      units.emplace_back();
      filled = 0;
    }
    filled += isApart ? sizeOf(function) : 0;
    unitOf.add(isApart ? units.size() - 1 : 0);
    units[unitOf[id]].push_back(id);
  }
  isExported[source.entry] = unitOf[source.entry] != 0;
  for (FunctionId id : source.functions.ids())
    forEachInstruction(source.functions[id], [&](const Instruction &each) {
      if (infoOf(each.op).subject == Subject::Function &&
          unitOf[each.function()] != unitOf[id])
        isExported[each.function()] = true;
    });
}

void Plan::placeStatics() {
  for (const Static &data : source.statics) {
    if (!data.isString()) {
      staticPositions.add(blockWords * wordBytes);
      blockWords += 1 + data.fields.size();
      continue;
    }
    staticPositions.add(stringBytes.size());
    runtime::Header header = runtime::stringHeader(data.text.size());
    stringBytes.append(reinterpret_cast<const char *>(&header), wordBytes);
    stringBytes += data.text;
    stringBytes.append(wordBytes - data.text.size() % wordBytes, '\0');
  }
}

void Plan::placeGlobals() {
  size_t last = source.globals.size();
  for (const Global &each : source.globals)
    globalSlots.add(isTraced(each.rep) ? rootCount++ : --last);
}

} // namespace subsume::backend
