# What find_package(Boost) finds in a build that scripts/cross.sh has configured: the headers, which
# the toolchain has on its path, and Program_options, compiled from HUFF_BOOST_SOURCE.
if(TARGET Boost::headers)
  return()
endif()

add_library(Boost::headers INTERFACE IMPORTED GLOBAL)
# Boost 1.74 uses std::unary_function unless told that it is gone.
target_compile_definitions(Boost::headers INTERFACE BOOST_ALL_NO_LIB BOOST_NO_CXX98_FUNCTION_BASE)

file(GLOB boost_sources ${HUFF_BOOST_SOURCE}/libs/program_options/src/*.cpp)
add_library(boost_program_options STATIC EXCLUDE_FROM_ALL ${boost_sources})
set_target_properties(boost_program_options PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(boost_program_options PRIVATE -w $<$<CONFIG:Release>:-O1>)
target_link_libraries(boost_program_options PUBLIC Boost::headers)
add_library(Boost::program_options ALIAS boost_program_options)
