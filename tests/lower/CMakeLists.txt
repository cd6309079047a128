find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)

add_test(NAME lower.coercion_benchmarks
  COMMAND "${Python3_EXECUTABLE}" -B "${PROJECT_SOURCE_DIR}/tests/harness/subtest.py"
    --subsume $<TARGET_FILE:subsume> --only "interpret|jit .* -O2"
    "${PROJECT_SOURCE_DIR}/benchmarks/coercions")

subsume_unit_tests(lower subsume_bench subsume_lower subsume_optimize)
