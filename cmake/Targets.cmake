# subsume_library(NAME DEPENDENCY...) makes the library subsume_NAME from the
# sources of the current folder. Headers are included from the project's root.
function(subsume_library name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_library(subsume_${name} STATIC ${sources})
  target_include_directories(subsume_${name} PUBLIC "${PROJECT_SOURCE_DIR}")
  target_link_libraries(subsume_${name} PUBLIC ${ARGN})
endfunction()

# The same for code that is linked into users' executables by a plain C
# compiler. It is built one way in every configuration, without the flags given
# for the rest (sanitizers, coverage, LTO), and uses nothing of the C++ library
# but headers.
macro(subsume_freestanding_library name)
  set(CMAKE_CXX_FLAGS "")
  string(TOUPPER "${CMAKE_BUILD_TYPE}" configuration)
  set(CMAKE_CXX_FLAGS_${configuration} "")
  subsume_library(${name} ${ARGN})
  set_target_properties(subsume_${name} PROPERTIES
    POSITION_INDEPENDENT_CODE ON INTERPROCEDURAL_OPTIMIZATION OFF)
  # The fortified longjmp refuses to run on a stack that it does not know.
  target_compile_options(subsume_${name} PRIVATE
    -O2 -fno-sanitize=all -fno-exceptions -fno-rtti -fno-strict-aliasing
    -U_FORTIFY_SOURCE -U_GLIBCXX_ASSERTIONS -U_GLIBCXX_DEBUG)
endmacro()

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

# Writes a line for each target at or below the project's root, for the test of
# the layers: its name, its folder, all that it links, and what it passes on.
function(subsume_write_link_graph path)
  set(text "")
  set(folders "${PROJECT_SOURCE_DIR}")
  while(folders)
    list(POP_FRONT folders folder)
    get_directory_property(below DIRECTORY "${folder}" SUBDIRECTORIES)
    list(APPEND folders ${below})
    get_directory_property(targets DIRECTORY "${folder}" BUILDSYSTEM_TARGETS)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY "${PROJECT_SOURCE_DIR}")
    foreach(target IN LISTS targets)
      get_target_property(links ${target} LINK_LIBRARIES)
      get_target_property(public ${target} INTERFACE_LINK_LIBRARIES)
      string(APPEND text "${target}\t${folder}\t${links}\t${public}\n")
    endforeach()
  endwhile()
  file(WRITE "${path}" "${text}")
endfunction()
