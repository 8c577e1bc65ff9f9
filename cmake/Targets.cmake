include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native SPHEREBENCH_HAS_MARCH_NATIVE)

# The language level and warnings of every target.
function(spherebench_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${SPHEREBENCH_WERROR}>:-Werror>)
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
endfunction()

# Makes PROGRAM from a main.cpp and its library.
function(spherebench_program program main library)
  add_executable(${program} ${main})
  target_link_libraries(${program} PRIVATE spherebench::${library})
  spherebench_compile_options(${program})
endfunction()

# Makes the current folder a bundled solver: a library tuned for the processor, a program and a manifest.
function(spherebench_solver name)
  spherebench_library(${name})
  target_link_libraries(spherebench_${name} PUBLIC spherebench::protocol OpenMP::OpenMP_CXX)
  target_compile_options(spherebench_${name} PUBLIC -ffp-contract=fast -fno-math-errno)
  if(SPHEREBENCH_HAS_MARCH_NATIVE AND NOT SPHEREBENCH_PORTABLE)
    target_compile_options(spherebench_${name} PUBLIC -march=native)
  endif()
  spherebench_program(spherebench-${name} main.cpp ${name})
  configure_file(manifest.json "${SPHEREBENCH_DATA_DIR}/solvers/${name}.json" COPYONLY)
endfunction()
