# Install rules. Everything installed finds the rest by relative paths.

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
configure_file(cmake/huff.pc.in huff.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/huff.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# xxHash is compiled in, and its licence asks that binaries carry the notice which opens its header.
file(READ ${HUFF_XXHASH_INCLUDE_DIR}/xxhash.h huff_xxhash_notice LIMIT 8192)
string(FIND "${huff_xxhash_notice}" "*/" huff_notice_end)
string(SUBSTRING "${huff_xxhash_notice}" 0 ${huff_notice_end} huff_xxhash_notice)
string(REGEX REPLACE "^/\\*\n" "\n" huff_xxhash_notice "${huff_xxhash_notice}")
string(REGEX REPLACE "\n \\*? ?" "\n" huff_xxhash_notice "${huff_xxhash_notice}")
if(NOT huff_xxhash_notice MATCHES "Copyright.*Redistribution")
  message(FATAL_ERROR "${HUFF_XXHASH_INCLUDE_DIR}/xxhash.h does not start with its licence")
endif()
file(CONFIGURE OUTPUT copyright @ONLY CONTENT
  "huff and libhuff contain xxHash, which comes with this notice:\n@huff_xxhash_notice@")
install(FILES ${PROJECT_BINARY_DIR}/copyright DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/huff)

if(HUFF_PROGRAMS)
  set(huff_completions ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  install(TARGETS huff_cli huffcode)
  install(FILES docs/man/huff.1 docs/man/huffcode.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES scripts/completion/huff scripts/completion/huffcode DESTINATION ${huff_completions})
  foreach(alias IN LISTS huff_aliases)
    install(PROGRAMS $<TARGET_FILE_DIR:huff_cli>/${alias}${CMAKE_EXECUTABLE_SUFFIX} TYPE BIN)
    install(FILES docs/man/${alias}.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES scripts/completion/huff DESTINATION ${huff_completions} RENAME ${alias})
  endforeach()
  install(FILES packaging/huff.magic DESTINATION ${CMAKE_INSTALL_DATADIR}/huff)
  install(FILES packaging/huff.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(${CMAKE_CURRENT_LIST_DIR}/debian.cmake)
endif()
