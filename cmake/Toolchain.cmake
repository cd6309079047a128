# Warnings for every target, and ccache and lld where they are installed.

add_compile_options(-Wall -Wextra -Werror)
# Designated initializers leave fields at their defaults on purpose.
add_compile_options(-Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # These two come from the optimiser, and each release of GCC has its own false
  # alarms in std::optional and std::string.
  add_compile_options(-Wno-error=maybe-uninitialized -Wno-error=restrict)
endif()

# A release build is at -O2 with or without a preset.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER "${CCACHE_PROGRAM}")
endif()

include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=lld SUBSUME_HAVE_LLD)
if(SUBSUME_HAVE_LLD)
  add_link_options(-fuse-ld=lld)
endif()
