subsume_library(support subsume_base fmt::fmt Threads::Threads)

string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
if("${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${type}}" MATCHES "-fsanitize=[^ ]*address")
  target_link_options(subsume_support INTERFACE
    LINKER:--wrap=__asan_handle_no_return)
endif()
