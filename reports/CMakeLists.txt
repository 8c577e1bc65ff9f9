spherebench_library(reports)
spherebench_cold(spherebench_reports)

find_package(pugixml CONFIG REQUIRED)
target_link_libraries(spherebench_reports PUBLIC spherebench::results PRIVATE pugixml::pugixml)

# conda-forge has no gnuplot-iostream, and the plots are the same without it.
find_path(GNUPLOT_IOSTREAM_INCLUDE_DIR gnuplot-iostream.h)
# Boost's own target would also link four compression libraries, of which gnuplot-iostream needs none.
find_library(BOOST_IOSTREAMS_LIBRARY boost_iostreams HINTS "${Boost_DIR}/../..")
# Under conda, the system's header would bring the system's other headers with it.
if(GNUPLOT_IOSTREAM_INCLUDE_DIR AND BOOST_IOSTREAMS_LIBRARY
   AND NOT (SPHEREBENCH_CONDA AND GNUPLOT_IOSTREAM_INCLUDE_DIR MATCHES "^/usr/"))
  target_include_directories(spherebench_reports SYSTEM PRIVATE "${GNUPLOT_IOSTREAM_INCLUDE_DIR}")
  target_link_libraries(spherebench_reports PRIVATE "${BOOST_IOSTREAMS_LIBRARY}" Boost::filesystem)
  set_source_files_properties(plots/pipe.cpp PROPERTIES COMPILE_DEFINITIONS SPHEREBENCH_GNUPLOT_IOSTREAM)
  spherebench_compile_alone(plots/pipe.cpp)
endif()
