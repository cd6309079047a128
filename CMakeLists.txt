cmake_minimum_required(VERSION 3.25)
project(Subsume VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "A compiler for typed lambda calculi with subtyping")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

option(SUBSUME_NATIVE "Compile programs to native code, through LLVM" ON)
include(CMakeDependentOption)
cmake_dependent_option(BUILD_TESTING "Build the tests" ON SUBSUME_NATIVE OFF)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(GNUInstallDirs)
include(Toolchain)
include(Targets)

find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

foreach(folder base support source frontend runtime ir typecheck backend driver
    benchmarks packaging)
  add_subdirectory(${folder})
endforeach()

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()

subsume_write_link_graph("${PROJECT_BINARY_DIR}/link_graph.txt")
