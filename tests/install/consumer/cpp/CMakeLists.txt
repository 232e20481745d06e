enable_language(CXX)
set(CMAKE_CXX_STANDARD 17)

# huff::huff raises the standard to what its C++ headers need.
foreach(name example1 example3)
  add_executable(${name} ../${name}.cpp)
  target_link_libraries(${name} PRIVATE huff::huff)
endforeach()

add_executable(own_standard own_standard.cpp)
target_link_libraries(own_standard PRIVATE huff::c)
