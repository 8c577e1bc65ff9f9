spherebench_library(metrics)
target_link_libraries(spherebench_metrics PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen>)
target_include_directories(spherebench_metrics SYSTEM PRIVATE "${SPHEREBENCH_BOOST_INCLUDE_DIR}")
spherebench_compile_alone(numerics.cpp)
