# Install rules and the Debian package. Everything installed finds the rest by relative paths.

include(CMakePackageConfigHelpers)
set(huff_package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/huff)

install(TARGETS huff EXPORT huff)
install(DIRECTORY include/huff TYPE INCLUDE)
install(EXPORT huff NAMESPACE huff:: FILE huff-targets.cmake DESTINATION ${huff_package_dir})
write_basic_package_version_file(huff-config-version.cmake COMPATIBILITY SameMajorVersion)
configure_file(cmake/huff-config.cmake.in huff-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/huff-config.cmake ${PROJECT_BINARY_DIR}/huff-config-version.cmake
        DESTINATION ${huff_package_dir})

file(RELATIVE_PATH huff_pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
if(HUFF_STATIC)
  set(huff_pc_static_libs " -lstdc++ -pthread")
endif()
configure_file(cmake/huff.pc.in huff.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/huff.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(HUFF_PROGRAMS)
  install(TARGETS huff_cli huffcode)
  install(FILES docs/man/huff.1 docs/man/huffcode.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES scripts/completion/huff scripts/completion/huffcode
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The huff developers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION utils)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
      "The huff and huffcode commands, and libhuff with its C, C++ and\nBoost.Iostreams headers.")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libboost-iostreams-dev, graphviz")
  # This also makes the package run ldconfig.
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  include(CPack)
endif()
