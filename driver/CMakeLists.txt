find_package(nlohmann_json 3.9 REQUIRED)

subsume_library(driver subsume_typecheck subsume_interpret subsume_verify
  nlohmann_json::nlohmann_json)

file(GLOB bundled CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}"
  "${PROJECT_SOURCE_DIR}/library/*.sub" "${PROJECT_SOURCE_DIR}/examples/*/*.sub")
list(TRANSFORM bundled PREPEND "${PROJECT_SOURCE_DIR}/" OUTPUT_VARIABLE inputs)
set(script "${PROJECT_SOURCE_DIR}/cmake/Bundle.cmake")
set(bundle "${CMAKE_CURRENT_BINARY_DIR}/Bundle.cpp")
add_custom_command(OUTPUT "${bundle}"
  COMMAND "${CMAKE_COMMAND}" "-DOUTPUT=${bundle}" "-DFILES=${bundled}" -P "${script}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  DEPENDS "${script}" ${inputs}
  COMMENT "Bundling the libraries and examples"
  VERBATIM)
target_sources(subsume_driver PRIVATE "${bundle}")

subsume_subdirectories()
