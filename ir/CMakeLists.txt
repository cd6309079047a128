subsume_subdirectories()
