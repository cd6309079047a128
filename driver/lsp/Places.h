// Places as the protocol writes them: a file is a URI, lines count from 0, and
// a column counts UTF-16 code units from 0.
#pragma once

#include "driver/Json.h"

namespace subsume::driver {

/// A URI that is not a local file, such as an unsaved buffer's, stays as it is.
std::string pathOfUri(std::string_view uri);
std::string uriOfPath(std::string_view absolutePath);

Json positionAt(const SourceFile &file, uint32_t offset);
Json rangeOf(const Sources &sources, Span span);
/// A position past the end of its line, or of the file, means that end.
uint32_t offsetAt(const SourceFile &file, const Json &position);

} // namespace subsume::driver
