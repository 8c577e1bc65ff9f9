include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native SPHEREBENCH_HAS_MARCH_NATIVE)

# The language level and warnings of every target.
function(spherebench_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${SPHEREBENCH_WERROR}>:-Werror>)
endfunction()

# Compiles the target's sources of each folder as one, which reads their headers and makes their templates once, in a
# third of the time. So two files of one folder must not define the same name, even in an unnamed namespace.
function(spherebench_join_sources target)
  if(NOT SPHEREBENCH_UNITY)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${group}")
  endforeach()
  # Joining raises these falsely. scripts/tidy.py looks for shadows, file by file.
  target_compile_options(${target} PRIVATE -Wno-shadow $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

# Keeps sources apart that include a large library, whose macros and compile time the others should not share.
function(spherebench_compile_alone)
  set_source_files_properties(${ARGN} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# Optimizes less, for targets in which no run spends its time.
set(SPHEREBENCH_COLD $<$<NOT:$<CONFIG:Debug>>:-O1>)
function(spherebench_cold)
  foreach(target IN LISTS ARGN)
    target_compile_options(${target} PRIVATE ${SPHEREBENCH_COLD})
  endforeach()
endfunction()

# spherebench_library(NAME [FOLDER]) makes the library spherebench::NAME from every source but main.cpp in the current
# folder, or in its FOLDER. Its headers are "spherebench/NAME/*.hpp", or those of FOLDER's path from the root. Only
# targets that link it see them, so a wrong dependency fails to compile.
function(spherebench_library name)
  get_filename_component(folder "./${ARGN}" ABSOLUTE)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${folder}/*.[ch]pp")
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(spherebench_${name} STATIC ${sources})
  add_library(spherebench::${name} ALIAS spherebench_${name})
  set_target_properties(spherebench_${name} PROPERTIES EXPORT_NAME ${name} LINKER_LANGUAGE CXX)
  if(NOT PROJECT_IS_TOP_LEVEL)
    # Another project builds only what it links.
    set_target_properties(spherebench_${name} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
  set(path ${name})
  if(ARGN)
    file(RELATIVE_PATH path "${PROJECT_SOURCE_DIR}" "${folder}")
  endif()
  set(include_dir "${PROJECT_BINARY_DIR}/include/${name}")
  get_filename_component(parent "${include_dir}/spherebench/${path}" DIRECTORY)
  file(MAKE_DIRECTORY "${parent}")
  file(CREATE_LINK "${folder}" "${include_dir}/spherebench/${path}" SYMBOLIC)
  target_include_directories(spherebench_${name} PUBLIC "$<BUILD_INTERFACE:${include_dir}>")
  spherebench_compile_options(spherebench_${name})
  spherebench_join_sources(spherebench_${name})
endfunction()

# Makes PROGRAM from a main.cpp and its library.
function(spherebench_program program main library)
  add_executable(${program} ${main})
  target_link_libraries(${program} PRIVATE spherebench::${library})
  spherebench_compile_options(${program})
  spherebench_cold(${program})
endfunction()

include("${CMAKE_CURRENT_LIST_DIR}/Widths.cmake")

# Makes the current folder a bundled solver: a library and a program for each width of vector, and a manifest.
function(spherebench_solver name)
  spherebench_vector_program(spherebench-${name} ${name})
  configure_file(manifest.json "${SPHEREBENCH_DATA_DIR}/solvers/${name}.json" COPYONLY)
endfunction()
