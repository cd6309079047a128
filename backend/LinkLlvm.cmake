# Finds LLVM 19 or newer, and defines the interface target subsume_llvm.

option(SUBSUME_STATIC_LLVM
  "Link LLVM's archives where they exist: the compiler starts faster" ON)

# Debian keeps each release under its own prefix, with the oldest first here.
file(GLOB prefixes /usr/lib/llvm-19 /usr/lib/llvm-[2-9][0-9])
find_package(LLVM CONFIG REQUIRED HINTS ${prefixes})
if(LLVM_VERSION_MAJOR LESS 19)
  message(FATAL_ERROR "Subsume needs LLVM 19 or newer (Debian: llvm-19-dev), "
    "but found ${LLVM_PACKAGE_VERSION}. Set LLVM_DIR to choose another.")
endif()

# Sets `result` to whether the libraries and all that they need are installed.
function(subsume_can_link result)
  set(${result} FALSE PARENT_SCOPE)
  set(pending ${ARGN})
  while(pending)
    list(POP_FRONT pending library)
    string(REGEX REPLACE "^\\$<LINK_ONLY:(.*)>$" "\\1" library "${library}")
    if(library IN_LIST seen)
      continue()
    endif()
    list(APPEND seen "${library}")
    if(TARGET "${library}")
      get_target_property(needed "${library}" INTERFACE_LINK_LIBRARIES)
      if(needed)
        list(APPEND pending ${needed})
      endif()
    elseif(library MATCHES "::|^LLVM"
           OR (IS_ABSOLUTE "${library}" AND NOT EXISTS "${library}"))
      message(STATUS "Linking the shared LLVM, for want of ${library}")
      return()
    endif()
  endwhile()
  set(${result} TRUE PARENT_SCOPE)
endfunction()

set(libraries LLVM)
if(SUBSUME_STATIC_LLVM OR NOT TARGET LLVM)
  set(archives LLVMOrcJIT LLVMPasses LLVM${LLVM_NATIVE_ARCH}CodeGen)
  subsume_can_link(complete ${archives})
  if(complete)
    set(libraries ${archives})
  endif()
endif()

add_library(subsume_llvm INTERFACE)
target_include_directories(subsume_llvm SYSTEM INTERFACE ${LLVM_INCLUDE_DIRS})
target_link_libraries(subsume_llvm INTERFACE ${libraries})
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT libraries STREQUAL "LLVM")
  # Unused code costs relocations at each start, and so does an unused Z3.
  target_link_options(subsume_llvm INTERFACE
    LINKER:--gc-sections LINKER:--as-needed)
endif()
