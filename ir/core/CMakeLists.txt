subsume_library(core subsume_source)
