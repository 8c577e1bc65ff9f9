set_directory_properties(PROPERTIES EXCLUDE_FROM_ALL ON)
spherebench_vector_program(spherebench-benchmark benchmarks ibm sem)
target_link_libraries(spherebench-benchmark-main PRIVATE CLI11::CLI11)
