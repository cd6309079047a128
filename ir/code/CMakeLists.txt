subsume_library(code subsume_support)
