find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
set(limits "${Python3_EXECUTABLE}" -B "${CMAKE_CURRENT_SOURCE_DIR}/limits.py"
  --subsume $<TARGET_FILE:subsume>)

# The whole matrix at its full size is a measurement: see docs/limits.md.
add_test(NAME limits.small
  COMMAND ${limits} --divide 500 --only " (check|interpret)$")
# Large enough to be cut into pieces, and into several object files.
add_test(NAME limits.native COMMAND ${limits} --divide 20
  --only "^(else_branches|long_loop|tuples|recursive_group) equi native|^let_bodies fmeet native")
add_test(NAME limits.full_size COMMAND ${limits}
  --only "^(arguments|result_types|record_fields) equi check|^record_shapes equi native")
