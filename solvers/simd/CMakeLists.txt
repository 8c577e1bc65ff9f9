# Whatever links spherebench_simd_WIDTH is compiled for that width. Its own source runs on any processor.
spherebench_library(simd)
target_link_libraries(spherebench_simd PUBLIC spherebench::support)
target_compile_definitions(spherebench_simd PRIVATE SPHEREBENCH_WIDTH="${SPHEREBENCH_NARROWEST}")
foreach(width IN LISTS SPHEREBENCH_WIDTHS)
  spherebench_library_at_width(simd ${width} widths.cpp)
  target_link_libraries(spherebench_simd_${width} PUBLIC spherebench::protocol OpenMP::OpenMP_CXX)
  target_compile_definitions(spherebench_simd_${width} PRIVATE SPHEREBENCH_WIDTH="${width}")
  target_compile_options(spherebench_simd_${width} INTERFACE ${SPHEREBENCH_FLAGS_${width}} -ffp-contract=fast
                                                             -fno-math-errno)
endforeach()
