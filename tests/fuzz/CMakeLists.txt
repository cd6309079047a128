option(SUBSUME_FUZZ
  "Link the libFuzzer targets; all must be compiled with -fsanitize=fuzzer-no-link" OFF)

# Every build compiles the targets, so that the compiler and the linter see them.
add_library(subsume_mutator OBJECT Mutator.cpp)
target_link_libraries(subsume_mutator PUBLIC subsume_frontend)

function(subsume_fuzzer name source)
  add_library(subsume_fuzz_${name} OBJECT ${source})
  target_link_libraries(subsume_fuzz_${name} PUBLIC ${ARGN})
  if(SUBSUME_FUZZ)
    add_executable(${name}_fuzzer)
    target_link_libraries(${name}_fuzzer PRIVATE subsume_fuzz_${name} subsume_mutator)
    target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
  endif()
endfunction()

subsume_fuzzer(parser ParserFuzzer.cpp subsume_frontend)
subsume_fuzzer(checker CheckerFuzzer.cpp
  subsume_checked subsume_verify subsume_lower subsume_optimize)
target_compile_definitions(subsume_fuzz_checker PRIVATE
  "SUBSUME_LIBRARY=\"${PROJECT_SOURCE_DIR}/library\"")
