# libhuff. It is compiled once, into a static library: `huff_core`. The programs and tests link that, so
# that they start without a search, and the shared library is made of it. Object libraries would not
# do, since Xcode builds no target that has only objects.

find_package(Threads REQUIRED)
# Only the header is used, so the search need not stay within a cross-compiler's root.
find_path(HUFF_XXHASH_INCLUDE_DIR xxhash.h CMAKE_FIND_ROOT_PATH_BOTH)
if(NOT HUFF_XXHASH_INCLUDE_DIR)
  message(FATAL_ERROR "huff needs xxhash.h (on Debian: apt-get install libxxhash-dev)")
endif()
# XXH3 gave other values before 0.8, so such a build could exchange no archive with any other.
file(STRINGS ${HUFF_XXHASH_INCLUDE_DIR}/xxhash.h huff_xxhash_lines REGEX "define +XXH_VERSION_M(AJ|IN)OR")
string(REGEX MATCH "MAJOR[ \t]+([0-9]+).*MINOR[ \t]+([0-9]+)" huff_xxhash_match "${huff_xxhash_lines}")
if(NOT huff_xxhash_match OR "${CMAKE_MATCH_1}.${CMAKE_MATCH_2}" VERSION_LESS 0.8)
  set(huff_old_xxhash ${HUFF_XXHASH_INCLUDE_DIR}/xxhash.h)
  unset(HUFF_XXHASH_INCLUDE_DIR CACHE) # so that the next run looks again
  message(FATAL_ERROR "huff needs xxHash 0.8 or later, and ${huff_old_xxhash} is older. "
                      "HUFF_XXHASH_INCLUDE_DIR can name another folder.")
endif()

# include/huff/types.hpp has the reason. A parent project may choose the ABI for its directory.
include(CheckCXXSourceCompiles)
get_directory_property(huff_inherited_definitions COMPILE_DEFINITIONS)
get_directory_property(huff_inherited_options COMPILE_OPTIONS)
unset(HUFF_OLD_STRING_ABI_BY_FLAGS CACHE) # the flags may have changed since the last run
check_cxx_source_compiles("#include <string>
  int main() { static_assert(_GLIBCXX_USE_CXX11_ABI == 0, \"\"); }" HUFF_OLD_STRING_ABI_BY_FLAGS)
set(huff_abi_definition)
if(HUFF_OLD_STRING_ABI_BY_FLAGS OR "${huff_inherited_definitions};${huff_inherited_options}" MATCHES "_GLIBCXX_USE_CXX11_ABI=0")
  set(huff_abi_definition HUFF_OLD_STRING_ABI)
  set(huff_pc_abi_flag " -DHUFF_OLD_STRING_ABI")
  add_compile_definitions(HUFF_OLD_STRING_ABI)
endif()

# Every build compiles every file. Macros leave out what is for another CPU or system, since a
# universal build for macOS compiles each file for two CPUs at once.
file(GLOB_RECURSE huff_sources CONFIGURE_DEPENDS
  src/api/*.cpp src/base/*.cpp src/block/*.cpp src/code/*.cpp src/frame/*.cpp src/kernels/*.cpp src/plan/*.cpp)
# A shared library needs a source of its own. This one checks the layouts that its users rely on.
set(huff_shared_source ${PROJECT_SOURCE_DIR}/src/api/frozen.cpp)
list(REMOVE_ITEM huff_sources ${huff_shared_source})

# Each kernel has its own meaning for names such as Vector, and changes the compiler's target, which
# a precompiled header should not meet. No other file should meet the macros of windows.h.
file(GLOB huff_lone_sources src/kernels/*/*.cpp src/frame/*_windows.cpp)
set_source_files_properties(${huff_lone_sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
# GCC does not unroll by itself, and a quarter of the checksum's instructions are then its loop's.
set_source_files_properties(src/kernels/avx2/checksum.cpp PROPERTIES COMPILE_OPTIONS -funroll-loops)

# A copy, since the headers that lie beside it may be those of another system.
configure_file(${HUFF_XXHASH_INCLUDE_DIR}/xxhash.h xxhash/xxhash.h COPYONLY)

function(huff_add_library name type)
  add_library(${name} ${type} ${ARGN})
  target_include_directories(${name} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_compile_definitions(${name} INTERFACE ${huff_abi_definition})
  set_target_properties(${name} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endfunction()

function(huff_add_core name)
  huff_add_library(${name} STATIC ${huff_sources})
  target_include_directories(${name} PRIVATE src)
  target_include_directories(${name} SYSTEM PRIVATE ${PROJECT_BINARY_DIR}/xxhash)
  # Decimals need IEEE arithmetic, whatever flags a parent project sets.
  target_compile_options(${name} PRIVATE -fno-fast-math -ffp-contract=off)
  target_link_libraries(${name} PRIVATE Threads::Threads)
  huff_join_by_folder(${name})
  huff_precompile_headers(${name} PRIVATE ${huff_common_headers})
endfunction()

# Windows has no C++ runtime that all compilers share, so C++ always gets the static library there.
if(HUFF_STATIC OR WIN32)
  set(huff_is_static ON)
  huff_add_core(huff)
  add_library(huff_core ALIAS huff)
  # A C project links with the C compiler, which does not bring the C++ runtime.
  set(huff_cxx_runtime stdc++ m)
  if(APPLE OR "c++" IN_LIST CMAKE_CXX_IMPLICIT_LINK_LIBRARIES)
    set(huff_cxx_runtime c++ m)
  endif()
  list(JOIN huff_cxx_runtime " -l" huff_pc_runtime)
  set(huff_pc_libs "-lhuff -l${huff_pc_runtime} -pthread")
  list(TRANSFORM huff_cxx_runtime REPLACE ".+" "$<$<LINK_LANGUAGE:C>:\\0>")
  target_link_libraries(huff INTERFACE ${huff_cxx_runtime})
else()
  set(huff_is_static OFF)
  huff_add_core(huff_core)
  huff_add_library(huff SHARED ${huff_shared_source})
  set_target_properties(huff PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1)
  set(huff_pc_libs -lhuff)
  if(APPLE)
    # Apple's libc++ hides its templates by itself.
    target_link_libraries(huff PRIVATE huff_core)
    target_link_options(huff PRIVATE "LINKER:-force_load,$<TARGET_FILE:huff_core>")
    # A program looks for the library only along its own run path.
    string(APPEND huff_pc_libs " -Wl,-rpath,\${libdir}")
  else()
    target_link_libraries(huff PRIVATE -Wl,--whole-archive huff_core -Wl,--no-whole-archive)
    target_link_options(huff PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map")
  endif()
endif()

set(huff_c_library huff)
if(WIN32 AND NOT HUFF_STATIC)
  include(${CMAKE_CURRENT_LIST_DIR}/dll.cmake)
endif()

# huff::huff asks for C++20, but only of a target in a directory that has a C++ compiler, since
# CMake would refuse any other. huff::c, for the C header, never asks.
set(huff_lacks_cxx "$<STREQUAL:$<CXX_COMPILER_ID>,>")
target_compile_features(huff INTERFACE "$<$<NOT:${huff_lacks_cxx}>:cxx_std_20>")
add_library(huff::huff ALIAS huff)

add_library(huff_c INTERFACE)
target_include_directories(huff_c INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(huff_c INTERFACE $<LINK_ONLY:${huff_c_library}>)
set_target_properties(huff_c PROPERTIES EXPORT_NAME c)
add_library(huff::c ALIAS huff_c)
if(HUFF_INSTALL)
  install(TARGETS huff_c EXPORT huff)
endif()
