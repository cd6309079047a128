find_package(Python3 3.10 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_custom_target(bench-subtyping
    COMMAND "${Python3_EXECUTABLE}" -B "${CMAKE_CURRENT_SOURCE_DIR}/measure.py"
      --subsume $<TARGET_FILE:subsume> queries
    USES_TERMINAL VERBATIM)
endif()
