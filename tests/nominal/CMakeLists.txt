subsume_unit_tests(nominal subsume_checked subsume_nominal)

find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
foreach(name headers narrowing)
  add_test(NAME nominal.${name}
    COMMAND "${Python3_EXECUTABLE}" -B -m unittest test_${name}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(nominal.${name} PROPERTIES ENVIRONMENT
    "SUBSUME=$<TARGET_FILE:subsume>")
endforeach()
