# What is installed beside the executable, and the Debian package.

set(page "${CMAKE_CURRENT_BINARY_DIR}/subsume.1")
configure_file(subsume.1.in "${page}" @ONLY)
file(ARCHIVE_CREATE OUTPUT "${page}.gz" PATHS "${page}" FORMAT raw
  COMPRESSION GZip COMPRESSION_LEVEL 9)
install(FILES "${page}.gz" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")

set(manual "${CMAKE_INSTALL_DATAROOTDIR}/doc/subsume")
install(FILES "${PROJECT_SOURCE_DIR}/README.md" DESTINATION "${manual}" OPTIONAL)
install(FILES "${PROJECT_SOURCE_DIR}/LICENSE" DESTINATION "${manual}"
  RENAME copyright)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" DESTINATION "${manual}")
install(DIRECTORY "${PROJECT_SOURCE_DIR}/editors" "${PROJECT_SOURCE_DIR}/examples"
  DESTINATION "${CMAKE_INSTALL_DATADIR}/subsume"
  REGEX "/(node_modules|\\.gitignore|package-lock\\.json|[^/]*\\.vsix)$" EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME subsume)
set(CPACK_PACKAGE_CONTACT "The Subsume authors")
set(CPACK_PACKAGE_DESCRIPTION
  "Subsume checks programs in twelve calculi of subtyping, erases their
coercions or turns them into functions, and compiles them to native code.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# `subsume build` links with cc.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gcc | c-compiler, libc6-dev")
include(CPack)
