# Debian 12's default Boost is too old, and a newer one cannot be installed beside it, so it is unpacked and linked
# statically: by scripts/setup.sh into .deps, or here into the build tree.
set(SPHEREBENCH_DEPS "${PROJECT_SOURCE_DIR}/.deps/usr")
if(NOT EXISTS "${SPHEREBENCH_DEPS}")
  set(SPHEREBENCH_DEPS "${PROJECT_BINARY_DIR}/deps/usr")
endif()

# Sets SPHEREBENCH_BOOST_INCLUDE_DIR. The libraries need only headers, and must not disturb the Boost that a
# project around them has found.
macro(spherebench_find_boost)
  if(EXISTS "${SPHEREBENCH_DEPS}")
    list(PREPEND CMAKE_PREFIX_PATH "${SPHEREBENCH_DEPS}")
    set(Boost_USE_STATIC_LIBS ON)
  endif()
  if(SPHEREBENCH_PROGRAMS)
    find_package(Boost 1.81 CONFIG QUIET COMPONENTS filesystem)
    if(Boost_FOUND)
      set(SPHEREBENCH_BOOST_INCLUDE_DIR "${Boost_INCLUDE_DIRS}")
    endif()
  else()
    find_path(SPHEREBENCH_BOOST_INCLUDE_DIR boost/json/src.hpp HINTS ${Boost_ROOT} ENV BOOST_ROOT PATH_SUFFIXES include)
  endif()
endmacro()

spherebench_find_boost()
if(NOT SPHEREBENCH_BOOST_INCLUDE_DIR AND EXISTS /etc/debian_version)
  execute_process(COMMAND "${PROJECT_SOURCE_DIR}/scripts/unpack-boost" "${PROJECT_BINARY_DIR}/deps")
  spherebench_find_boost()
endif()
if(NOT SPHEREBENCH_BOOST_INCLUDE_DIR)
  message(FATAL_ERROR "spherebench needs Boost 1.81 or later. Add its prefix to CMAKE_PREFIX_PATH; "
                      "or, on Debian, run `apt-get update` and configure again.")
endif()

find_package(HDF5 REQUIRED COMPONENTS C)
find_package(fmt REQUIRED)
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)
find_package(Eigen3 3.3 CONFIG REQUIRED)
if(NOT SPHEREBENCH_PROGRAMS)
  return()
endif()

find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Threads REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
