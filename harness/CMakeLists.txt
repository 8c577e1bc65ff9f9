# For reading others' results: gzip, and VTK's XML with its three compressors.
find_package(ZLIB REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(pugixml CONFIG REQUIRED)
find_path(LZ4_INCLUDE_DIR lz4.h REQUIRED)
find_library(LZ4_LIBRARY lz4 REQUIRED)
# For NumPy's .npz. Debian's CMake package of it needs the command-line tools too.
find_path(ZIP_INCLUDE_DIR zip.h REQUIRED)
find_library(ZIP_LIBRARY zip REQUIRED)

# A room, and the only libraries whose headers it sees. docs/architecture.md says what each must not know.
function(room folder)
  string(REPLACE "/" "_" name ${folder})
  spherebench_library(${name} ${folder})
  list(TRANSFORM ARGN PREPEND spherebench::)
  target_link_libraries(spherebench_${name} PUBLIC ${ARGN})
endfunction()

room(launch protocol)
room(evidence metrics setup)
room(import/common evidence)
room(import/history import_common)
room(import/field import_common)
room(import/results import_history import_field launch)
room(judge evidence results)
room(kinds judge)
room(campaign import_results reference reports)
room(cli campaign)
add_library(spherebench::harness ALIAS spherebench_cli)
spherebench_cold(spherebench_launch spherebench_judge spherebench_kinds spherebench_campaign spherebench_cli)
spherebench_compile_alone(cli/command.cpp launch/process.cpp)

target_link_libraries(spherebench_launch PRIVATE Boost::filesystem PUBLIC Threads::Threads)
target_include_directories(spherebench_import_common SYSTEM PRIVATE "${FAST_FLOAT_INCLUDE_DIR}"
                                                     PUBLIC "${SPHEREBENCH_BOOST_INCLUDE_DIR}")
target_link_libraries(spherebench_import_common PRIVATE ZLIB::ZLIB)
target_include_directories(spherebench_import_history SYSTEM PRIVATE "${ZIP_INCLUDE_DIR}")
target_link_libraries(spherebench_import_history PRIVATE "${ZIP_LIBRARY}")
target_include_directories(spherebench_import_field SYSTEM PRIVATE "${LZ4_INCLUDE_DIR}")
target_link_libraries(spherebench_import_field PRIVATE ZLIB::ZLIB LibLZMA::LibLZMA pugixml::pugixml "${LZ4_LIBRARY}")
target_link_libraries(spherebench_campaign PRIVATE LibLZMA::LibLZMA)
target_link_libraries(spherebench_cli PRIVATE CLI11::CLI11)
set_source_files_properties(cli/version.cpp PROPERTIES COMPILE_DEFINITIONS SPHEREBENCH_VERSION="${PROJECT_VERSION}")
spherebench_stamp_commit(spherebench_cli cli/version.cpp)

spherebench_program(spherebench cli/main.cpp cli)
spherebench_program(spherebench-job launch/supervisor/main.cpp launch)
add_dependencies(spherebench spherebench-job)

# What `plugin init` copies.
foreach(file manifest.json solver.py)
  configure_file("../examples/plugins/python/${file}" "${SPHEREBENCH_DATA_DIR}/plugin-start/${file}" COPYONLY)
endforeach()
