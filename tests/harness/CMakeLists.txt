add_library(subsume_test_main STATIC Main.cpp)
target_link_libraries(subsume_test_main PUBLIC subsume_support Catch2::Catch2)

find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
set(subtest "${Python3_EXECUTABLE}" -B "${CMAKE_CURRENT_SOURCE_DIR}/subtest.py"
  --subsume $<TARGET_FILE:subsume>)

# One entry for each folder of .sub files, such as examples.iso.
foreach(parent examples tests/programs tests/diagnostics)
  cmake_path(GET parent FILENAME kind)
  file(GLOB folders CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/${parent}/*")
  # Linking is the slowest step, so only the examples are built at -O0 too.
  set(ways "")
  if(kind STREQUAL programs)
    set(ways --only "^(?!(executable|stress) .* -O0)")
  endif()
  foreach(folder IN LISTS folders)
    if(IS_DIRECTORY "${folder}")
      cmake_path(GET folder FILENAME name)
      add_test(NAME ${kind}.${name} COMMAND ${subtest} ${ways} "${folder}")
    endif()
  endforeach()
endforeach()

file(GLOB pages CONFIGURE_DEPENDS
  "${PROJECT_SOURCE_DIR}/README.md" "${PROJECT_SOURCE_DIR}/docs/*.md")
add_test(NAME docs COMMAND ${subtest} ${pages})
