# The product as SUBSUME_NATIVE=OFF makes it. These objects come first, so the
# linker takes nothing from the real back end.
add_executable(subsume_without_llvm)
target_link_libraries(subsume_without_llvm PRIVATE
  subsume_absent_backend subsume_main)

find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
add_test(NAME layers COMMAND "${Python3_EXECUTABLE}" -B -m unittest
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
set_tests_properties(layers PROPERTIES ENVIRONMENT
  "SUBSUME=$<TARGET_FILE:subsume_without_llvm>;CMAKE=${CMAKE_COMMAND};BUILD=${PROJECT_BINARY_DIR}")
