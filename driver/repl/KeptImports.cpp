#include "driver/repl/KeptImports.h"

#include <fmt/core.h>

namespace subsume::driver {
namespace {

/// Null if the key had no value by that step.
template <typename Timeline>
auto *valueAt(Timeline &timeline, const std::string &key, size_t step) {
  auto next = timeline.upper_bound({key, step});
  bool exists = next != timeline.begin() && std::prev(next)->first.first == key;
  return exists ? &std::prev(next)->second : nullptr;
}

} // namespace

size_t KeptImports::beginStep() {
  for (const std::string &key : addedKeys) {
    identities.erase({key, latest});
    versions.erase({key, latest});
  }
  edited = false;
  addedKeys.clear();
  unchanged.clear();
  return ++latest;
}

void KeptImports::showStep(size_t step, bool seesEdits) {
  shown = step;
  rereads = seesEdits;
}

void KeptImports::lookAgainAt(const std::string &path) {
  showStep(latest, true);
  if (valueAt(versions, identityOfPath(path), latest))
    file(SourceFile("", ""), path);
}

void KeptImports::forgetEarlierSteps() {
  auto isEarlier = [&](const auto &entry) {
    return entry.first.second < latest;
  };
  std::erase_if(identities, isEarlier);
  std::erase_if(versions, isEarlier);
}

KeptImports::Version *KeptImports::versionNamed(const std::string &name) {
  const std::string *identity = valueAt(identities, name, shown);
  return identity ? valueAt(versions, *identity, shown) : nullptr;
}

bool KeptImports::isUnchanged(const Version &version) {
  if (version.step == latest || version.isBundled)
    return true;
  auto [known, isNew] = unchanged.try_emplace(&version, true);
  if (!isNew)
    return known->second;
  auto now = FileImports::file(SourceFile("", ""), version.found.name);
  const Found *found = std::get_if<Found>(&now);
  return known->second =
             found && found->bytes == version.found.bytes &&
             std::all_of(version.imports.begin(), version.imports.end(),
                         [&](const std::string &name) {
                           const Version *used = versionNamed(name);
                           return used && used->step <= version.step &&
                                  isUnchanged(*used);
                         });
}

std::variant<ImportSource::Found, std::string>
KeptImports::file(const SourceFile &importer, std::string_view path) {
  std::string name = importedName(importer, path);
  if (rereads || !valueAt(identities, name, shown)) {
    identities[{name, shown}] = identityOfPath(name);
    addedKeys.insert(name);
  }
  const Version *kept = versionNamed(name);
  if (!kept || (rereads && !isUnchanged(*kept))) {
    auto read = FileImports::file(importer, path);
    Found *found = std::get_if<Found>(&read);
    if (!found)
      return read;
    edited = edited || kept != nullptr;
    // To the checker, each version is another file.
    bool isBundled = found->name != name;
    if (!isBundled)
      found->identity += fmt::format(" {}", shown);
    const std::string &key = *valueAt(identities, name, shown);
    kept = &(versions[{key, shown}] = {std::move(*found), shown, isBundled});
    addedKeys.insert(key);
  }
  if (Version *importing = versionNamed(importer.name());
      importing && importing->step == shown)
    importing->imports.insert(name);
  return kept->found;
}

} // namespace subsume::driver
