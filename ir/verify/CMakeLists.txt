subsume_library(verify subsume_core)
