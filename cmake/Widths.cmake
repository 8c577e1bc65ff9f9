# The solvers are built once for each width of vector, the narrowest first. solvers/simd/widths.cpp chooses among the
# programs at start-up, and must ask the processor for every flag given here.
set(SPHEREBENCH_FLAGS_native -march=native)
set(SPHEREBENCH_FLAGS_sse2 -march=x86-64)
set(SPHEREBENCH_FLAGS_avx2 -march=x86-64 -mavx2 -mfma -mprefer-vector-width=256)
set(SPHEREBENCH_FLAGS_avx512 -march=x86-64 -mavx512f -mavx512vl -mavx512dq -mavx512bw -mfma -mprefer-vector-width=512)

if(SPHEREBENCH_HAS_MARCH_NATIVE AND NOT SPHEREBENCH_PORTABLE)
  set(SPHEREBENCH_WIDTHS native)
elseif(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64 AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  set(SPHEREBENCH_WIDTHS sse2 avx2 avx512)
else()
  set(SPHEREBENCH_WIDTHS generic)
endif()
set(SPHEREBENCH_WIDER ${SPHEREBENCH_WIDTHS})
list(POP_FRONT SPHEREBENCH_WIDER SPHEREBENCH_NARROWEST)

# Makes spherebench_NAME_WIDTH from SOURCE, with the headers of the library NAME. That library is then only there
# for the linter and for editors, which need a command for each file.
function(spherebench_library_at_width name width source)
  set(target spherebench_${name}_${width})
  add_library(${target} STATIC "${source}")
  target_include_directories(${target} PUBLIC "${PROJECT_BINARY_DIR}/include/${name}")
  spherebench_compile_options(${target})
  set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  set_target_properties(${target} spherebench_${name} PROPERTIES EXCLUDE_FROM_ALL ON)
endfunction()

# spherebench_vector_program(PROGRAM NAME [USED...]) makes the current folder a library spherebench_NAME_WIDTH for
# each width, which may use other such libraries. With main.cpp, the object library PROGRAM-main, the narrowest
# becomes PROGRAM and the others PROGRAM-WIDTH. The sources are compiled as one, so as to read their headers once.
function(spherebench_vector_program program name)
  spherebench_library(${name})
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp)
  list(REMOVE_ITEM sources main.cpp)
  list(TRANSFORM sources REPLACE ".+" "#include \"spherebench/${name}/\\0\"\n")
  string(CONCAT joined ${sources})
  file(CONFIGURE OUTPUT joined.cpp CONTENT "${joined}")

  add_library(${program}-main OBJECT main.cpp)
  spherebench_compile_options(${program}-main)
  target_link_libraries(${program}-main PRIVATE spherebench_${name}_${SPHEREBENCH_NARROWEST})
  foreach(width IN LISTS SPHEREBENCH_WIDTHS)
    set(used simd ${ARGN})
    list(TRANSFORM used REPLACE ".+" "spherebench_\\0_${width}")
    spherebench_library_at_width(${name} ${width} "${CMAKE_CURRENT_BINARY_DIR}/joined.cpp")
    target_link_libraries(spherebench_${name}_${width} PUBLIC ${used})
    # GCC takes an included source's unnamed namespace for a header's.
    target_compile_options(spherebench_${name}_${width} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
    if(width STREQUAL SPHEREBENCH_NARROWEST)
      set(target ${program})
      target_link_libraries(spherebench_${name} PUBLIC ${used})
    else()
      set(target ${program}-${width})
    endif()
    add_executable(${target} $<TARGET_OBJECTS:${program}-main>)
    target_link_libraries(${target} PRIVATE spherebench_${name}_${width})
  endforeach()
  foreach(width IN LISTS SPHEREBENCH_WIDER)
    add_dependencies(${program} ${program}-${width})
  endforeach()
endfunction()
