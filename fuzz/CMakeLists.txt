# libFuzzer targets, one for each parser. A project of its own, as it needs Clang.
# fuzz/run builds and runs it.
cmake_minimum_required(VERSION 3.21)
project(spherebench_fuzz LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 20)
cmake_path(GET CMAKE_CURRENT_SOURCE_DIR PARENT_PATH root)
set(Boost_USE_STATIC_LIBS ON)
find_package(Boost 1.81 CONFIG REQUIRED COMPONENTS filesystem HINTS "${root}/build/deps/usr")
find_package(fmt REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(pugixml CONFIG REQUIRED)

file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include/spherebench")
foreach(folder harness metrics reference reports results setup solvers/protocol support)
  cmake_path(GET folder FILENAME name)
  file(CREATE_LINK "${root}/${folder}" "${PROJECT_BINARY_DIR}/include/spherebench/${name}" SYMBOLIC)
endforeach()
# Profiles are found from the program's place.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/share/spherebench")
file(CREATE_LINK "${root}/reference" "${PROJECT_BINARY_DIR}/share/spherebench/reference" SYMBOLIC)

include_directories("${PROJECT_BINARY_DIR}/include" SYSTEM ${Boost_INCLUDE_DIRS} /usr/include/eigen3 /usr/include/liblzf)
add_compile_definitions(_GLIBCXX_ASSERTIONS)
add_compile_options(-O1 -gline-tables-only -ffunction-sections -fsanitize=fuzzer-no-link,address,undefined
                    -fno-sanitize-recover=all)
# The sources also hold functions that no target calls, and that would need more sources.
add_link_options(-fsanitize=fuzzer,address,undefined -no-pie -Wl,--gc-sections)

set(sources harness/import/common/* harness/import/history/* harness/import/results/[dfh]*
            harness/campaign/manifest harness/campaign/setting harness/launch/*
            harness/import/field/[anp]* harness/import/field/file_bytes harness/import/field/section
            harness/import/field/symmetry harness/import/field/formats harness/import/field/formats/*
            harness/evidence/* harness/judge/* harness/kinds/* metrics/* metrics/*/* reference/* results/* setup/*
            solvers/protocol/* support/*)
list(TRANSFORM sources REPLACE "(.+)" "${root}/\\1.cpp")
file(GLOB sources ${sources})
# The parser is a template that json_text.cpp instantiates; the rest of the library is slow to instrument.
set_source_files_properties("${root}/support/boost_json.cpp" PROPERTIES COMPILE_OPTIONS "-O0;-fno-sanitize=all")
add_library(parsers STATIC ${sources})
target_link_libraries(parsers PUBLIC Boost::filesystem fmt::fmt pugixml::pugixml HDF5::HDF5 z zip lz4 lzf lzma)

function(fuzz_target name source)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE parsers)
endfunction()

fuzz_target(history history.cpp)
fuzz_target(json json.cpp)
fuzz_target(field field.cpp)
