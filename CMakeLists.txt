cmake_minimum_required(VERSION 3.21)
project(spherebench VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "The settling-sphere benchmark of Uhlmann & Dusek (2014)")

option(SPHEREBENCH_PROGRAMS "Build the programs, and not only the libraries for a solver's tests" ${PROJECT_IS_TOP_LEVEL})
option(SPHEREBENCH_PORTABLE "Build for any processor of this architecture, not only for this one" ON)
option(SPHEREBENCH_TESTS "Define the tests (needs Catch2); build them with the target `tests`" OFF)
option(SPHEREBENCH_WERROR "Treat warnings as errors" OFF)
option(SPHEREBENCH_UNITY "Compile the sources of each folder as one" ON)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
# Libraries from Spack, conda or modules are then found after installation too.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
# The programs find their data at ../share/spherebench, in the build tree as in an installed one.
set(SPHEREBENCH_DATA_DIR "${PROJECT_BINARY_DIR}/share/spherebench")
file(MAKE_DIRECTORY "${SPHEREBENCH_DATA_DIR}")

include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)
include(cmake/Commit.cmake)

add_subdirectory(support)
add_subdirectory(solvers)
add_subdirectory(metrics)
if(NOT SPHEREBENCH_PROGRAMS)
  return()
endif()

spherebench_library(setup setup)
target_link_libraries(spherebench_setup PUBLIC spherebench::protocol)
spherebench_library(results results)
target_link_libraries(spherebench_results PUBLIC spherebench::setup spherebench::metrics)
add_subdirectory(reference)
add_subdirectory(reports)
add_subdirectory(harness)
add_subdirectory(benchmarks)

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Install.cmake)
  include(cmake/Package.cmake)
endif()

if(SPHEREBENCH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
