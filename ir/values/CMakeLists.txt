subsume_library(values subsume_core)
