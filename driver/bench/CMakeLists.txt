subsume_library(bench subsume_driver)
