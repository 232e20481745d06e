# libhuff.dll, which exports the C API and so suits any compiler or language. huff::c links it.

# The list of exports is made from the header. Any toolchain can make an import library of it.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/huff/huff.h)
file(STRINGS include/huff/huff.h huff_declarations REGEX "^HUFF_API ")
string(REGEX MATCHALL "huff_[a-z0-9_]+\\(" huff_exports "${huff_declarations}")
list(TRANSFORM huff_exports REPLACE "\\(" "")
list(JOIN huff_exports "\n  " huff_exports)
file(CONFIGURE OUTPUT libhuff.def @ONLY CONTENT "LIBRARY libhuff.dll\nEXPORTS\n  @huff_exports@\n")

add_library(huff_dll SHARED ${huff_shared_source} ${PROJECT_BINARY_DIR}/libhuff.def)
target_link_libraries(huff_dll PRIVATE huff)
set_target_properties(huff_dll PROPERTIES PREFIX lib OUTPUT_NAME huff EXPORT_NAME dll)
set(huff_c_library huff_dll)

# -lhuff finds the DLL's import library, so the static one needs another name.
set_target_properties(huff PROPERTIES OUTPUT_NAME huff_static)
string(REPLACE -lhuff -lhuff_static huff_pc_libs "${huff_pc_libs}")

if(HUFF_INSTALL)
  install(TARGETS huff_dll EXPORT huff)
  install(FILES ${PROJECT_BINARY_DIR}/libhuff.def TYPE LIB)
endif()
