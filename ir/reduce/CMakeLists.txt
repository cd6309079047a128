subsume_library(reduce subsume_core)
