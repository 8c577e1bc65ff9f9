spherebench_library(support)
target_link_libraries(spherebench_support PUBLIC fmt::fmt PRIVATE HDF5::HDF5)
target_include_directories(spherebench_support SYSTEM PRIVATE "${SPHEREBENCH_BOOST_INCLUDE_DIR}" "${FAST_FLOAT_INCLUDE_DIR}")
