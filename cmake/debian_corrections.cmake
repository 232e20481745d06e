# Run by cpack on the finished package, to correct two things. Its Installed-Size counts a symbolic
# link as another copy of the file, and its folders can have the builder's umask.
if(NOT CPACK_GENERATOR STREQUAL DEB)
  return()
endif()

set(tree ${CPACK_TOPLEVEL_DIRECTORY}/corrected)
file(REMOVE_RECURSE ${tree})
execute_process(COMMAND dpkg-deb --raw-extract ${CPACK_PACKAGE_FILES} ${tree} COMMAND_ERROR_IS_FATAL ANY)

# As dpkg-gencontrol counts: each file in whole KiB, and 1 for anything else.
file(GLOB_RECURSE entries LIST_DIRECTORIES true ${tree}/*)
list(FILTER entries EXCLUDE REGEX "/corrected/DEBIAN(/|$)")
set(total 0)
foreach(entry IN LISTS entries)
  set(size 1)
  if(NOT IS_SYMLINK ${entry} AND NOT IS_DIRECTORY ${entry})
    file(SIZE ${entry} size)
  endif()
  math(EXPR total "${total} + (${size} + 1023) / 1024")
endforeach()

file(READ ${tree}/DEBIAN/control control)
string(REGEX REPLACE "Installed-Size: [0-9]+" "Installed-Size: ${total}" control "${control}")
file(WRITE ${tree}/DEBIAN/control "${control}")
execute_process(COMMAND find ${tree} -type d -exec chmod 00755 {} + COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND dpkg-deb --root-owner-group --build ${tree} ${CPACK_PACKAGE_FILES}
                OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)
