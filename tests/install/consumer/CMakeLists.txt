# A project that uses huff. `check` copies it out of the checkout, and adds the README's examples.
cmake_minimum_required(VERSION 3.21)
project(consumer C)

if(HUFF_URL)
  include(FetchContent)
  FetchContent_Declare(huff GIT_REPOSITORY ${HUFF_URL} GIT_TAG main)
  FetchContent_MakeAvailable(huff)
else()
  find_package(huff 1 REQUIRED)
endif()

# This folder knows no C++.
add_executable(example2 example2.c)
target_link_libraries(example2 PRIVATE huff::huff)
add_executable(example2_on_c example2.c)
target_link_libraries(example2_on_c PRIVATE huff::c)
add_subdirectory(cpp)
