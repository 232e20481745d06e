# The version is that of the headers which the toolchain has on its path.
file(STRINGS ${CMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES}/boost/version.hpp line REGEX "define BOOST_LIB_VERSION")
string(REGEX REPLACE ".*\"([0-9]+)_([0-9]+).*" "\\1.\\2" PACKAGE_VERSION "${line}")
if(PACKAGE_VERSION VERSION_GREATER_EQUAL PACKAGE_FIND_VERSION)
  set(PACKAGE_VERSION_COMPATIBLE TRUE)
endif()
