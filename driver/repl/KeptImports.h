// The files that a session has imported, as they were when it read them. Steps
// of the session are numbered, and each sees the versions that it first saw.
#pragma once

#include "driver/Files.h"

#include <set>

namespace subsume::driver {

class KeptImports : public FileImports {
public:
  std::variant<Found, std::string> file(const SourceFile &importer,
                                        std::string_view path) override;
  /// A session is no file, so it may import any.
  std::string identityOf(const SourceFile &) override { return ""; }

  /// Gives its number, and forgets what the one before read, unless it was
  /// kept.
  size_t beginStep();
  /// Shows the files as that step saw them. With `seesEdits`, the latest gets a
  /// new version of each that has changed, or that imports one that has.
  void showStep(size_t step, bool seesEdits);
  /// Looks for edits in `path`, if it has been imported.
  void lookAgainAt(const std::string &path);
  /// Whether the latest step has replaced a version.
  bool foundEdits() const { return edited; }

  void keepLatestStep() { addedKeys.clear(); }
  void forgetEarlierSteps();

private:
  struct Version {
    Found found;
    size_t step;
    bool isBundled;
    /// The names of the files that it imports.
    std::set<std::string> imports;
  };
  /// By a key, and the step from which the value holds.
  template <typename Value>
  using Timeline = std::map<std::pair<std::string, size_t>, Value>;

  Version *versionNamed(const std::string &name);
  bool isUnchanged(const Version &version);

  Timeline<std::string> identities;
  Timeline<Version> versions;
  size_t latest = 0, shown = 0;
  bool rereads = false;

  // Of the latest step.
  bool edited = false;
  std::set<std::string> addedKeys;
  std::map<const Version *, bool> unchanged;
};

} // namespace subsume::driver
