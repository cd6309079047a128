find_package(CLI11 REQUIRED)

add_library(subsume_main OBJECT Main.cpp CommandLine.cpp)
target_link_libraries(subsume_main PUBLIC
  subsume_bench subsume_commands subsume_repl subsume_lsp CLI11::CLI11)
target_compile_definitions(subsume_main PRIVATE
  SUBSUME_VERSION="${PROJECT_VERSION}")

add_executable(subsume)
target_link_libraries(subsume PRIVATE subsume_main)
install(TARGETS subsume)
