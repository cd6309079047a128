# subsume_library(NAME DEPENDENCY...) makes the library subsume_NAME from the
# sources of the current folder. Headers are included from the project's root.
function(subsume_library name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_library(subsume_${name} STATIC ${sources})
  target_include_directories(subsume_${name} PUBLIC "${PROJECT_SOURCE_DIR}")
  target_link_libraries(subsume_${name} PUBLIC ${ARGN})
endfunction()

# subsume_unit_tests(NAME DEPENDENCY...) makes the Catch2 executable NAME_tests
# from the sources of the current folder, and the ctest entry unit.NAME.
function(subsume_unit_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE subsume_test_main ${ARGN})
  add_test(NAME unit.${name} COMMAND ${name}_tests)
endfunction()

# Adds each folder below the current one that has a CMakeLists.txt.
function(subsume_subdirectories)
  file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(list IN LISTS lists)
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory("${folder}")
  endforeach()
endfunction()
