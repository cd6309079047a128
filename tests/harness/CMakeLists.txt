add_library(subsume_test_main STATIC Main.cpp)
target_link_libraries(subsume_test_main PUBLIC subsume_support Catch2::Catch2)
