subsume_library(interpret subsume_core subsume_runtime fmt::fmt)
