#include "typecheck/nominal/Attempts.h"

namespace subsume::nominal {

bool Attempts::passes(const std::function<void()> &check) {
  if (++count > maxAttempts)
    reject(ErrorClass::Limit, error->span,
           "there are too many ways to place the stages of this declaration to "
           "try them all",
           {{"the first of them fails: " + error->message},
            {"annotate the uses of overloaded names with their types"}});
  try {
    check();
    return true;
  } catch (const CompileError &failure) {
    ErrorClass errorClass = failure.diagnostic.errorClass;
    if (errorClass == ErrorClass::Limit)
      throw;
    if (!error || (errorClass == ErrorClass::Type &&
                   error->errorClass != ErrorClass::Type))
      error = failure.diagnostic;
    return false;
  }
}

} // namespace subsume::nominal
