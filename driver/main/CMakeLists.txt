find_package(CLI11 REQUIRED)

add_executable(subsume Main.cpp CommandLine.cpp)
target_link_libraries(subsume PRIVATE
  subsume_bench subsume_commands subsume_repl subsume_lsp CLI11::CLI11)
target_compile_definitions(subsume PRIVATE SUBSUME_VERSION="${PROJECT_VERSION}")
install(TARGETS subsume)
