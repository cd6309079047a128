#pragma once

#include "ir/code/Code.h"

namespace subsume::code {

struct CallSite {
  FunctionId callee;
  bool wasDirect; ///< a Call in the source, rather than an Apply
  bool isTail;    ///< in the new function
  bool passesConstructor;
};

/// This one inlines nothing.
class InliningPolicy {
public:
  virtual ~InliningPolicy() = default;
  /// Whether to inline. If so, `leave` follows once the callee is copied.
  virtual bool enter(const CallSite &) { return false; }
  virtual void leave() {}
};

struct Copied {
  Function function;
  /// Whether another round is likely to find more.
  bool madeProgress;
};

Copied simplifiedCopy(const Module &module, FunctionId id,
                      InliningPolicy &policy);

} // namespace subsume::code
