# huff and huffcode.

set(Boost_USE_STATIC_LIBS ${HUFF_STATIC_RUNTIME})
find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS program_options)

# A file for another system compiles to nothing.
file(GLOB_RECURSE huff_text_sources CONFIGURE_DEPENDS src/text/*.cpp)
add_library(huff_text STATIC ${huff_text_sources})
target_include_directories(huff_text PUBLIC src)
target_link_libraries(huff_text PUBLIC Boost::program_options)
if(MINGW)
  # Microsoft's printf knows no long double that is wider than a double.
  target_compile_definitions(huff_text PRIVATE __USE_MINGW_ANSI_STDIO=1)
endif()

# The target `huff` is the library.
file(GLOB_RECURSE huff_cli_sources CONFIGURE_DEPENDS src/cli/*.cpp)
add_library(huff_cli_objects OBJECT ${huff_cli_sources})
target_link_libraries(huff_cli_objects PUBLIC huff_text)
target_include_directories(huff_cli_objects PRIVATE include)
# Xcode links nothing for a target that has only other targets' objects.
file(CONFIGURE OUTPUT huff_cli.cpp CONTENT "// The program's code is in huff_cli_objects.\n")
add_executable(huff_cli ${PROJECT_BINARY_DIR}/huff_cli.cpp)
set_target_properties(huff_cli PROPERTIES OUTPUT_NAME huff)
target_link_libraries(huff_cli PRIVATE huff_cli_objects huff_core Threads::Threads)
# The program acts on the name by which it is called.
set(huff_aliases huffcat unhuff)
foreach(alias IN LISTS huff_aliases)
  if(WIN32) # where making a link takes a privilege
    set(make_alias copy $<TARGET_FILE:huff_cli> $<TARGET_FILE_DIR:huff_cli>/${alias}.exe)
  else()
    set(make_alias create_symlink huff $<TARGET_FILE_DIR:huff_cli>/${alias})
  endif()
  add_custom_command(TARGET huff_cli POST_BUILD COMMAND ${CMAKE_COMMAND} -E ${make_alias})
endforeach()
if(HUFF_STATIC_RUNTIME AND NOT APPLE AND NOT WIN32)
  # Loading libstdc++ takes longer than compressing a small file. macOS has its runtime loaded
  # already, and no static one.
  target_link_options(huff_cli PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections LINKER:--as-needed)
endif()

file(GLOB_RECURSE huff_teach_sources CONFIGURE_DEPENDS src/huffcode/*.cpp)
list(FILTER huff_teach_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(huff_teach STATIC ${huff_teach_sources})
target_link_libraries(huff_teach PUBLIC huff_text huff_core)
add_executable(huffcode src/huffcode/main.cpp)
target_link_libraries(huffcode PRIVATE huff_teach)

huff_join_by_folder(huff_text)
huff_precompile_headers(huff_text PRIVATE ${huff_common_headers}
  <chrono> <filesystem> <map> <mutex> <sstream> <thread> <unordered_map>)
foreach(target huff_cli_objects huff_teach)
  huff_join_by_folder(${target})
  huff_precompile_headers(${target} REUSE_FROM huff_text)
endforeach()

# For a build that is only tested.
set(HUFF_PROGRAM_FLAGS "" CACHE STRING "Further compiler flags for the programs' own code, such as -O0")
mark_as_advanced(HUFF_PROGRAM_FLAGS)
foreach(target huff_text huff_cli_objects huff_teach huffcode)
  target_compile_options(${target} PRIVATE ${HUFF_PROGRAM_FLAGS})
endforeach()

# The programs spend their time in the library, so their own code gets -O1, which compiles in a third
# less time than -O2 or -O3. The exceptions are the files that read each character of a text.
if(CMAKE_BUILD_TYPE STREQUAL Release AND CMAKE_CXX_FLAGS_RELEASE STREQUAL "-O3 -DNDEBUG")
  foreach(target huff_text huff_cli_objects huff_teach huffcode)
    target_compile_options(${target} PRIVATE -O1)
  endforeach()
  # GCC 12 can crash on a header that was precompiled at another level.
  set_source_files_properties(src/huffcode/input/counter.cpp src/huffcode/input/source.cpp
    PROPERTIES COMPILE_OPTIONS -O3 SKIP_PRECOMPILE_HEADERS ON)
endif()
