// Why a phrase has no better type than it has (Pierce 7.8).
//
// A mistake in `fmeet` is no error where it is made: the phrase just has the
// type Top, which spreads outward. So messages lead back to the first dead end.
#pragma once

#include "typecheck/pierce/Synthesis.h"

namespace subsume::pierce {

/// An error of class `type`: the type of `typing` is not below `written`.
[[noreturn]] void rejectWrittenType(FmeetTypes &fmeet, const Typing &typing,
                                    TypeId written);

void warnOfDeadEnd(Session &session, FmeetTypes &fmeet, const Typing &deadEnd);

/// Warns if the type of a `def` or a `print`, which is `what`, is Top without
/// that being written.
void warnIfTop(Session &session, FmeetTypes &fmeet, const Typing &typing,
               Span span, const std::string &what);

} // namespace subsume::pierce
