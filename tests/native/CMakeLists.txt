subsume_unit_tests(native subsume_optimize subsume_backend subsume_runtime)

find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
add_test(NAME native.benchmark_programs
  COMMAND "${Python3_EXECUTABLE}" -B "${PROJECT_SOURCE_DIR}/tests/harness/subtest.py"
    --subsume $<TARGET_FILE:subsume>
    "${PROJECT_SOURCE_DIR}/benchmarks/programs"
    "${PROJECT_SOURCE_DIR}/benchmarks/unseen")
