subsume_subdirectories()

# Each folder's target has the folder's name.
get_directory_property(targets SUBDIRECTORIES)
list(TRANSFORM targets REPLACE ".*/" "subsume_")
subsume_library(typecheck ${targets} subsume_reduce)
