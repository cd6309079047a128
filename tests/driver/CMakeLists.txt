subsume_unit_tests(driver subsume_repl)

find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM stem)
  string(REPLACE "test_" "driver." name "${stem}")
  add_test(NAME ${name}
    COMMAND "${Python3_EXECUTABLE}" -B -m unittest ${stem}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES ENVIRONMENT
    "SUBSUME=$<TARGET_FILE:subsume>;CMAKE=${CMAKE_COMMAND};BUILD=${PROJECT_BINARY_DIR}")
endforeach()
