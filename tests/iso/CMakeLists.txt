subsume_unit_tests(iso subsume_iso subsume_generators subsume_command)

# The benchmark at a tiny size, where it only checks each algorithm's answers.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
foreach(calculus iso equi)
  add_test(NAME families.${calculus}
    COMMAND "${Python3_EXECUTABLE}" -B
      "${PROJECT_SOURCE_DIR}/benchmarks/subtyping/measure.py" queries
      --subsume $<TARGET_FILE:subsume> --calculus ${calculus}
      --scale 0.0004 --runs 1)
endforeach()
