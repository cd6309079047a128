# The runtime is linked into users' executables by a plain C compiler. So it is
# built one way in every configuration, without the flags given for the rest
# (sanitizers, coverage, LTO), and uses nothing of the C++ library but headers.
set(CMAKE_CXX_FLAGS "")
string(TOUPPER "${CMAKE_BUILD_TYPE}" configuration)
set(CMAKE_CXX_FLAGS_${configuration} "")

subsume_library(runtime Threads::Threads)
set_target_properties(subsume_runtime PROPERTIES
  POSITION_INDEPENDENT_CODE ON INTERPROCEDURAL_OPTIMIZATION OFF)
# The fortified longjmp refuses to run on a stack that it does not know.
target_compile_options(subsume_runtime PRIVATE
  -O2 -fno-sanitize=all -fno-exceptions -fno-rtti -fno-strict-aliasing
  -U_FORTIFY_SOURCE -U_GLIBCXX_ASSERTIONS -U_GLIBCXX_DEBUG)
