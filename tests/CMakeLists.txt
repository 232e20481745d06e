file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
list(FILTER support_sources EXCLUDE REGEX "/(emulated_avx512|kernels|shell)\\.cpp$")
add_library(huff_test_support STATIC ${support_sources})
target_include_directories(huff_test_support PUBLIC . ${PROJECT_SOURCE_DIR}/src)
target_include_directories(huff_test_support SYSTEM PRIVATE ${HUFF_XXHASH_INCLUDE_DIR})
target_link_libraries(huff_test_support PUBLIC huff_core)
huff_join_by_folder(huff_test_support)

# Apart from the rest, so that a build with no test of each kernel need not compile the emulated one.
add_library(huff_test_kernels STATIC support/kernels.cpp)
target_link_libraries(huff_test_kernels PUBLIC huff_test_support)
# Debian's SIMDe is too old for the Clang that builds for Windows.
if(HUFF_X86_64 AND NOT WIN32)
  target_sources(huff_test_kernels PRIVATE support/emulated_avx512.cpp)
  target_compile_definitions(huff_test_kernels PRIVATE HUFF_EMULATES_AVX512)
  # 64-byte vectors are passed without AVX-512 there, which compilers remark on. Optimising them
  # further takes over a minute.
  set_source_files_properties(support/emulated_avx512.cpp PROPERTIES
    COMPILE_OPTIONS "-Wno-psabi;-O1" SKIP_UNITY_BUILD_INCLUSION ON)
endif()

if(HUFF_FUZZERS)
  foreach(name decoder container round_trip huffcode)
    add_executable(${name}_fuzzer fuzz/${name}_fuzzer.cpp)
    target_link_libraries(${name}_fuzzer PRIVATE huff_test_kernels)
    target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
  endforeach()
  target_link_libraries(huffcode_fuzzer PRIVATE huff_teach)
endif()
if(NOT HUFF_TESTS)
  return()
endif()

if(CMAKE_CROSSCOMPILING)
  # Debian's googletest package holds the source, for just this case.
  set(HUFF_GOOGLETEST_SOURCE /usr/src/googletest/googletest CACHE PATH "GoogleTest's source")
  add_library(huff_gtest STATIC ${HUFF_GOOGLETEST_SOURCE}/src/gtest-all.cc ${HUFF_GOOGLETEST_SOURCE}/src/gtest_main.cc)
  target_include_directories(huff_gtest SYSTEM PUBLIC ${HUFF_GOOGLETEST_SOURCE}/include PRIVATE ${HUFF_GOOGLETEST_SOURCE})
  target_compile_options(huff_gtest PRIVATE -w -O0)
else()
  find_package(GTest REQUIRED CONFIG)
  add_library(huff_gtest INTERFACE)
  target_link_libraries(huff_gtest INTERFACE GTest::gmock GTest::gtest_main)
endif()

include(GoogleTest)
function(huff_add_tests name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE huff_test_support huff_gtest)
  target_compile_definitions(${name} PRIVATE HUFF_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # The tests' own code need not be fast, and this halves their build.
  target_compile_options(${name} PRIVATE -O0)
  huff_join_by_folder(${name})
  if(NOT name MATCHES "^huff_(long|windows)_tests$")
    gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES PROPERTIES LABELS ${name})
  endif()
endfunction()

foreach(folder codec huffcode library programs threads windows)
  file(GLOB ${folder}_tests CONFIGURE_DEPENDS ${folder}/*_test.cpp)
endforeach()
list(FILTER programs_tests EXCLUDE REGEX "/long_test\\.cpp$")

huff_add_tests(huff_codec_tests ${codec_tests})
target_link_libraries(huff_codec_tests PRIVATE huff_test_kernels)
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=" AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  # Sanitizers keep many small functions from being inlined, and the linker takes the first copy of
  # each. With the tests' unoptimised copies, these libraries would run at half the speed.
  target_link_options(huff_codec_tests PRIVATE
    "LINKER:--whole-archive,$<TARGET_FILE:huff_core>,$<TARGET_FILE:huff_test_support>,--no-whole-archive")
endif()
if(HUFF_X86_64)
  add_library(huff_bochs_kernel OBJECT EXCLUDE_FROM_ALL bochs/kernel.cpp)
  add_executable(huff_bochs_tests EXCLUDE_FROM_ALL ${codec_tests})
  target_compile_definitions(huff_bochs_tests PRIVATE HUFF_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(huff_bochs_tests PRIVATE -O0) # as huff_add_tests does
  huff_join_by_folder(huff_bochs_tests)
  add_executable(huff_bochs_fingerprint EXCLUDE_FROM_ALL fingerprint.cpp)
  target_link_libraries(huff_bochs_kernel PUBLIC huff_test_support)
  target_link_libraries(huff_bochs_tests PRIVATE huff_bochs_kernel huff_test_kernels huff_gtest)
  target_link_libraries(huff_bochs_fingerprint PRIVATE huff_bochs_kernel)
endif()
huff_add_tests(huff_thread_tests ${threads_tests})

add_executable(huff_make_golden golden/make.cpp)
add_executable(huff_fingerprint fingerprint.cpp)
foreach(tool huff_make_golden huff_fingerprint)
  target_link_libraries(${tool} PRIVATE huff_test_support)
endforeach()

if(NOT HUFF_PROGRAMS)
  return()
endif()

# The tests below run on Linux. tests/windows/check lets them start these and the programs.
if(WIN32)
  add_executable(huff_faulty windows/faults.cpp)
  target_link_libraries(huff_faulty PRIVATE huff_cli_objects huff_core)
  add_executable(huff_probe windows/probe.cpp)
  target_link_libraries(huff_probe PRIVATE huff_text)
  return()
endif()

huff_add_tests(huff_library_tests ${library_tests})
target_link_libraries(huff_library_tests PRIVATE Boost::headers)

add_library(huff_faults MODULE programs/faults.cpp)
target_compile_options(huff_faults PRIVATE -fno-sanitize=all)
target_link_libraries(huff_faults PRIVATE ${CMAKE_DL_LIBS})

add_library(huff_shell STATIC support/shell.cpp)
target_link_libraries(huff_shell PUBLIC huff_test_support huff_gtest)
string(FIND "${CMAKE_CXX_FLAGS}" -fsanitize sanitizer_at)
target_compile_definitions(huff_shell PUBLIC
  HUFF_BINARY_DIR="$<TARGET_FILE_DIR:huff_cli>" HUFF_FAULTS_LIBRARY="$<TARGET_FILE:huff_faults>"
  HUFF_SANITIZED=$<IF:$<EQUAL:${sanitizer_at},-1>,false,true>)
add_dependencies(huff_shell huff_cli huffcode huff_faults)

huff_add_tests(huff_program_tests ${programs_tests})
target_link_libraries(huff_program_tests PRIVATE huff_shell huff_text)
huff_add_tests(huff_huffcode_tests ${huffcode_tests})
target_link_libraries(huff_huffcode_tests PRIVATE huff_shell huff_teach)
huff_add_tests(huff_long_tests programs/long_test.cpp)
target_link_libraries(huff_long_tests PRIVATE huff_shell)
huff_add_tests(huff_windows_tests ${windows_tests})
target_link_libraries(huff_windows_tests PRIVATE huff_shell)
