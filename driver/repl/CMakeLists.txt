find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBEDIT REQUIRED IMPORTED_TARGET libedit)

subsume_library(repl subsume_driver PkgConfig::LIBEDIT)
