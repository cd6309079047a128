subsume_subdirectories()
subsume_library(typecheck subsume_equi subsume_iso subsume_fmeet subsume_fcc
  subsume_nominal subsume_reduce)
