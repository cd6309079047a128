subsume_freestanding_library(runtime subsume_base Threads::Threads)
