spherebench_library(axisymmetric)
target_link_libraries(spherebench_axisymmetric PUBLIC spherebench::protocol spherebench::spectral Eigen3::Eigen)
spherebench_program(spherebench-axisymmetric main.cpp axisymmetric)
configure_file(manifest.json "${SPHEREBENCH_DATA_DIR}/solvers/axisymmetric.json" COPYONLY)
