subsume_library(bench subsume_native)
