spherebench_library(reports)
spherebench_cold(spherebench_reports)

find_package(pugixml CONFIG REQUIRED)
target_link_libraries(spherebench_reports PUBLIC spherebench::results PRIVATE pugixml::pugixml)
