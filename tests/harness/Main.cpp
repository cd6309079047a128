// Runs a Catch2 executable on the stack that the compiler itself runs on.

#if __has_include(<catch2/catch_session.hpp>)
#include <catch2/catch_session.hpp>
#else
#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>
#endif

#include "support/DeepStack.h"

int main(int argc, char **argv) {
  return subsume::runOnDeepStack(
      [&] { return Catch::Session().run(argc, argv); });
}
