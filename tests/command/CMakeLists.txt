# Not a test itself: it lets property tests run the compiler as a process.
subsume_library(command subsume_support)
add_dependencies(subsume_command subsume)
target_compile_definitions(subsume_command PRIVATE
  SUBSUME_EXECUTABLE="$<TARGET_FILE:subsume>")
