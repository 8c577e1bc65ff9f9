spherebench_library(support)
target_link_libraries(spherebench_support PUBLIC fmt::fmt PRIVATE HDF5::HDF5 "${LZF_LIBRARY}")
target_include_directories(spherebench_support SYSTEM PRIVATE "${SPHEREBENCH_BOOST_INCLUDE_DIR}" "${FAST_FLOAT_INCLUDE_DIR}"
                                                              "${LZF_INCLUDE_DIR}")
spherebench_compile_alone(boost_json.cpp json_text.cpp)
set_source_files_properties(json_text.cpp PROPERTIES COMPILE_OPTIONS "${SPHEREBENCH_COLD}")
# Little of it is called, and GCC 16 warns falsely of its strings when it optimizes.
set_source_files_properties(boost_json.cpp PROPERTIES COMPILE_OPTIONS "-O0;-U_FORTIFY_SOURCE")
if(fmt_VERSION VERSION_GREATER_EQUAL 12)
  # <fmt/core.h> then declares fmt::format, as it did before; with older releases <fmt/format.h> is slower to compile.
  target_compile_definitions(spherebench_support PUBLIC FMT_DEPRECATED_HEAVY_CORE)
endif()
