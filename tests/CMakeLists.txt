find_package(Catch2 REQUIRED)
subsume_subdirectories()
