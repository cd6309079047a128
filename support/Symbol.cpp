#include "support/Symbol.h"

#include "support/Arena.h"

#include <unordered_map>
#include <vector>

namespace subsume {
namespace {

struct SymbolTable {
  Arena storage;
  std::vector<std::string_view> texts{""};
  std::unordered_map<std::string_view, uint32_t> indices{{"", 0}};
};

SymbolTable &symbolTable() {
  // Never destroyed: freeing each name would only slow the exit down.
  static auto *table = new SymbolTable;
  return *table;
}

} // namespace

Symbol::Symbol(std::string_view text) {
  SymbolTable &table = symbolTable();
  if (auto found = table.indices.find(text); found != table.indices.end()) {
    id = found->second;
    return;
  }
  id = static_cast<uint32_t>(table.texts.size());
  table.texts.push_back(table.storage.copyText(text));
  table.indices.emplace(table.texts.back(), id);
}

std::string_view Symbol::text() const { return symbolTable().texts[id]; }

} // namespace subsume
