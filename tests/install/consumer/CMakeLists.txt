# A project that uses huff. `check` copies this file out of the checkout, beside the README's examples.
cmake_minimum_required(VERSION 3.21)
project(consumer C CXX)

if(HUFF_URL)
  include(FetchContent)
  FetchContent_Declare(huff GIT_REPOSITORY ${HUFF_URL} GIT_TAG main)
  FetchContent_MakeAvailable(huff)
else()
  find_package(huff 1 REQUIRED)
endif()

foreach(source example1.cpp example2.c example3.cpp)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE huff::huff)
endforeach()
