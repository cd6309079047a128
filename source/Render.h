// A diagnostic as text for a terminal.
#pragma once

#include "source/Diagnostic.h"

namespace subsume {

/// `FILE:LINE:COLUMN: error[CLASS]: message`, the source line with the span
/// underlined, then the notes. A long line is cut to the part around the span.
std::string renderDiagnostic(const Sources &sources,
                             const Diagnostic &diagnostic, bool color = false);

/// `text` with U+FFFD for each character that could steer a terminal.
std::string printable(std::string_view text);

} // namespace subsume
