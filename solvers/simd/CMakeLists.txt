spherebench_library(simd)
