// The report of `--stats`.
#pragma once

namespace subsume::runtime {

/// Writes it to standard error, or as JSON to $SUBSUME_STATS_FILE.
void reportStats();

} // namespace subsume::runtime
