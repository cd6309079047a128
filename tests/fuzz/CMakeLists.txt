option(SUBSUME_FUZZ
  "Build the libFuzzer targets; all must be compiled with -fsanitize=fuzzer-no-link" OFF)
if(NOT SUBSUME_FUZZ)
  return()
endif()

function(subsume_fuzzer name source)
  add_executable(${name}_fuzzer ${source} Mutator.cpp)
  target_link_libraries(${name}_fuzzer PRIVATE ${ARGN})
  target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
endfunction()

subsume_fuzzer(parser ParserFuzzer.cpp subsume_frontend)
subsume_fuzzer(checker CheckerFuzzer.cpp
  subsume_checked subsume_verify subsume_lower subsume_optimize)
target_compile_definitions(checker_fuzzer PRIVATE
  "SUBSUME_LIBRARY=\"${PROJECT_SOURCE_DIR}/library\"")
