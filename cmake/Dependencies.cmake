# A compiler of a conda environment goes with that environment's libraries, and not with the system's.
cmake_path(GET CMAKE_CXX_COMPILER PARENT_PATH compiler_prefix)
cmake_path(GET compiler_prefix PARENT_PATH compiler_prefix)
if(EXISTS "${compiler_prefix}/conda-meta")
  set(SPHEREBENCH_CONDA ON)
  list(APPEND CMAKE_PREFIX_PATH "${compiler_prefix}")
endif()

find_package(HDF5 REQUIRED COMPONENTS C)
find_package(fmt REQUIRED)
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)
find_path(LZF_INCLUDE_DIR lzf.h PATH_SUFFIXES liblzf REQUIRED)
find_library(LZF_LIBRARY lzf REQUIRED)
# No version, since Eigen 5 would refuse to stand in for 3.
find_package(Eigen3 CONFIG REQUIRED)
if(SPHEREBENCH_PROGRAMS)
  find_package(OpenMP REQUIRED COMPONENTS CXX)
  find_package(Threads REQUIRED)
  find_package(CLI11 CONFIG REQUIRED)
endif()

# Sets SPHEREBENCH_BOOST_INCLUDE_DIR. The libraries need only headers, and must not disturb the Boost that a
# project around them has found.
macro(spherebench_find_boost)
  if(SPHEREBENCH_PROGRAMS)
    find_package(Boost 1.81 CONFIG QUIET COMPONENTS filesystem)
    if(Boost_FOUND)
      set(SPHEREBENCH_BOOST_INCLUDE_DIR "${Boost_INCLUDE_DIRS}")
    endif()
  else()
    find_path(SPHEREBENCH_BOOST_INCLUDE_DIR boost/json/src.hpp HINTS ${Boost_ROOT} ENV BOOST_ROOT PATH_SUFFIXES include)
  endif()
endmacro()

if(NOT Boost_DIR MATCHES "deps/usr/lib" OR NOT SPHEREBENCH_PROGRAMS)
  spherebench_find_boost()
endif()
# Debian 12's default Boost is too old, and a newer one cannot be installed beside it, so it is unpacked into the
# build tree and linked statically.
if(NOT SPHEREBENCH_BOOST_INCLUDE_DIR AND EXISTS /etc/debian_version AND NOT SPHEREBENCH_CONDA)
  execute_process(COMMAND "${PROJECT_SOURCE_DIR}/scripts/unpack-boost" "${PROJECT_BINARY_DIR}/deps")
  list(PREPEND CMAKE_PREFIX_PATH "${PROJECT_BINARY_DIR}/deps/usr")
  set(Boost_USE_STATIC_LIBS ON)
  spherebench_find_boost()
endif()
if(NOT SPHEREBENCH_BOOST_INCLUDE_DIR)
  message(FATAL_ERROR "spherebench needs Boost 1.81 or later. Add its prefix to CMAKE_PREFIX_PATH; "
                      "or, on Debian, run `apt-get update` and configure again.")
endif()
