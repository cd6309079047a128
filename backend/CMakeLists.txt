# Every build compiles it, so that the tests can link a `subsume` with it.
add_library(subsume_absent_backend OBJECT absent/Absent.cpp)
target_link_libraries(subsume_absent_backend PUBLIC subsume_code)
if(NOT SUBSUME_NATIVE)
  add_library(subsume_backend STATIC)
  target_link_libraries(subsume_backend PUBLIC subsume_absent_backend)
  return()
endif()

include(LinkLlvm.cmake)

subsume_library(backend subsume_code)
target_link_libraries(subsume_backend PRIVATE subsume_runtime subsume_llvm)

# The runtime's archive is embedded, so that an installed tree can be moved.
add_library(whole_runtime STATIC
  $<TARGET_OBJECTS:subsume_runtime> $<TARGET_OBJECTS:subsume_base>)
set_target_properties(whole_runtime PROPERTIES LINKER_LANGUAGE CXX)
set(archive "${CMAKE_CURRENT_BINARY_DIR}/runtime.a")
add_custom_command(OUTPUT "${archive}" DEPENDS whole_runtime VERBATIM
  COMMAND "${CMAKE_COMMAND}" -E copy "$<TARGET_FILE:whole_runtime>" "${archive}")
set_source_files_properties(RuntimeArchive.cpp PROPERTIES
  OBJECT_DEPENDS "${archive}"
  COMPILE_DEFINITIONS "SUBSUME_RUNTIME_ARCHIVE=\"${archive}\""
  COMPILE_OPTIONS -fno-lto)
