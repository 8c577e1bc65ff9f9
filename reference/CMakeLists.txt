spherebench_library(reference)
spherebench_cold(spherebench_reference)
target_link_libraries(spherebench_reference PUBLIC spherebench::kinds)
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${SPHEREBENCH_DATA_DIR}/reference" SYMBOLIC)
