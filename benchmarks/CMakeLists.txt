# Benchmarks are run by name, and are no part of the default build.
subsume_subdirectories()
