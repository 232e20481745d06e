# The wheel's two binaries: the extension module and the HDF5 plugin. Each has libhuff linked in.
# pip comes here through pyproject.toml; the C++ build never does.
cmake_minimum_required(VERSION 3.21)
project(libhuff_python LANGUAGES C CXX)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
find_package(nanobind CONFIG REQUIRED)

# pip builds once and throws the folder away, so each target may as well be one file.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
endif()

set(HUFF_STATIC ON)
set(HUFF_HDF5_PLUGIN ON)
add_subdirectory(.. huff)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
# The setting wheel.py-api=cp312 asks for the stable ABI, so that one wheel serves every later Python.
if(SKBUILD_SABI_COMPONENT)
  set(abi STABLE_ABI)
endif()
nanobind_add_module(_core ${abi} NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
# The code of nanobind and of the plugin runs once for each call, and takes much longer to compile at -O3.
foreach(library nanobind-static nanobind-static-abi3 huff_hdf5)
  if(TARGET ${library})
    target_compile_options(${library} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
endforeach()
target_compile_options(_core PRIVATE $<$<CONFIG:Release>:-O2>) # it has no loop that gains from vectors
# nanobind 3.1 relies on Python.h for stderr, which the limited API does not declare.
if(TARGET nanobind-static-abi3)
  target_compile_options(nanobind-static-abi3 PUBLIC "SHELL:-include cstdio")
endif()
target_include_directories(_core PRIVATE ../src)
target_compile_options(_core PRIVATE
  -Wall -Wextra -Wconversion -Wshadow $<$<BOOL:${HUFF_WERROR}>:-Werror>)
target_link_libraries(_core PRIVATE huff::huff)
if(NOT APPLE)
  # Another libhuff in the process must not be mixed with this one.
  target_link_options(_core PRIVATE "LINKER:--version-script=${PROJECT_SOURCE_DIR}/native/exports.map")
endif()

install(TARGETS _core DESTINATION libhuff)
install(TARGETS huff_hdf5 DESTINATION libhuff/hdf5_plugin)

# The notices of the code that is compiled in. Those of xxHash and robin-map open their headers.
function(install_notice name header)
  file(READ ${header} text LIMIT 8192)
  string(FIND "${text}" "*/" end)
  string(SUBSTRING "${text}" 0 ${end} notice)
  if(NOT notice MATCHES "Copyright")
    message(FATAL_ERROR "${header} does not start with its notice")
  endif()
  file(WRITE ${PROJECT_BINARY_DIR}/${name}.txt "${notice}*/\n")
  install(FILES ${PROJECT_BINARY_DIR}/${name}.txt DESTINATION libhuff/notices)
endfunction()
install_notice(xxHash ${HUFF_XXHASH_INCLUDE_DIR}/xxhash.h)
install_notice(robin-map ${NB_DIR}/ext/robin_map/include/tsl/robin_map.h)
file(GLOB_RECURSE nanobind_notice ${NB_DIR}/../nanobind-*.dist-info/LICENSE)
install(FILES ${nanobind_notice} DESTINATION libhuff/notices RENAME nanobind.txt)
set(HUFF_RUNTIME_NOTICES "" CACHE PATH "A folder with the notices of a runtime that is linked in")
if(HUFF_RUNTIME_NOTICES)
  install(DIRECTORY ${HUFF_RUNTIME_NOTICES}/ DESTINATION libhuff/notices)
endif()
