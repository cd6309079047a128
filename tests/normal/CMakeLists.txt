find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
add_test(NAME normal COMMAND "${Python3_EXECUTABLE}" -B
  "${CMAKE_CURRENT_SOURCE_DIR}/laws.py" --subsume $<TARGET_FILE:subsume>)
