spherebench_library(metrics)
target_link_libraries(spherebench_metrics PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen>)
spherebench_compile_alone(numerics.cpp)
