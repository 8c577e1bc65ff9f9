find_package(Catch2 REQUIRED)
# Many tests need these. Any other tool is named in a tag, as described below.
find_program(GNUPLOT_PROGRAM gnuplot REQUIRED)
find_program(PYTHON_PROGRAM python3 REQUIRED)

add_custom_target(tests)

file(GLOB helper_sources CONFIGURE_DEPENDS helpers/*.cpp)
add_library(test_helpers STATIC EXCLUDE_FROM_ALL ${helper_sources})
target_include_directories(test_helpers PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(test_helpers PUBLIC Catch2::Catch2 spherebench::support)
target_compile_options(test_helpers PUBLIC -O1)
target_compile_definitions(test_helpers PUBLIC SPHEREBENCH_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                               SPHEREBENCH_BINARY_DIR="${PROJECT_BINARY_DIR}")
spherebench_compile_options(test_helpers)

# One test program from the sources in FOLDER, linked with the libraries that follow. Its cases with the tag
# [needs-TOOL] make a test of their own, which is skipped where tools/with does not find TOOL, except in CI.
function(spherebench_tests folder)
  string(REPLACE "/" "_" name "${folder}")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${folder}/*.cpp")
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_executable(test_${name} EXCLUDE_FROM_ALL ${sources})
  set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  target_link_libraries(test_${name} PRIVATE test_helpers ${ARGN})
  spherebench_compile_options(test_${name})
  spherebench_join_sources(test_${name})
  add_dependencies(tests test_${name})
  set(needs)
  foreach(source IN LISTS sources)
    file(READ "${source}" text)
    string(REGEX MATCHALL "needs-[a-z0-9]+" found "${text}")
    list(APPEND needs ${found})
  endforeach()
  list(REMOVE_DUPLICATES needs)
  list(TRANSFORM needs REPLACE "^needs-" "")
  set(others "~[.]")
  foreach(need IN LISTS needs)
    string(APPEND others "~[needs-${need}]")
    add_test(NAME ${name}_${need}
             COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/tools/with" ${need} $<TARGET_FILE:test_${name}> "[needs-${need}]")
    set_tests_properties(${name}_${need} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900 ENVIRONMENT OMP_WAIT_POLICY=passive)
  endforeach()
  add_test(NAME ${name} COMMAND test_${name} "${others}")
  # Tests share the cores, so idle OpenMP threads must sleep.
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 ENVIRONMENT OMP_WAIT_POLICY=passive)
endfunction()

# The widths of this build that this processor has. The solvers' own tests link the widest.
set(host_widths ${SPHEREBENCH_NARROWEST})
file(STRINGS /proc/cpuinfo processor_flags REGEX "^flags" LIMIT_COUNT 1)
set(sign_of_avx2 " avx2")
set(sign_of_avx512 " avx512vl")
foreach(width IN LISTS SPHEREBENCH_WIDER)
  if(processor_flags MATCHES "${sign_of_${width}}")
    list(APPEND host_widths ${width})
  endif()
endforeach()
list(GET host_widths -1 widest)

spherebench_tests(support spherebench::support)
spherebench_tests(solvers/protocol spherebench::protocol)
spherebench_tests(harness spherebench::harness)
spherebench_tests(solvers/ibm spherebench_ibm_${widest})
spherebench_tests(solvers/sem spherebench_sem_${widest})
spherebench_tests(solvers/axisymmetric spherebench::axisymmetric spherebench::metrics)
spherebench_tests(solvers/simd spherebench::protocol)
list(JOIN host_widths , listed)
target_compile_definitions(test_solvers_simd PRIVATE SPHEREBENCH_HOST_WIDTHS="${listed}")
add_dependencies(test_solvers_simd spherebench-sem spherebench-ibm)
spherebench_tests(reference spherebench::reference)
spherebench_tests(metrics spherebench::metrics)
spherebench_tests(reports spherebench::harness)
add_dependencies(test_reports spherebench spherebench-sem spherebench-ibm spherebench-axisymmetric)
# python3-paraview has VTK's readers of XDMF, and python3-vtk9 does not. Without them ctest lists this as skipped.
add_test(NAME paraview COMMAND sh -c [=[ "$0" -c 'import vtkmodules.vtkIOXdmf3' || exit 77; "$1" '[paraview]' ]=]
                               "${CMAKE_CURRENT_SOURCE_DIR}/tools/python" $<TARGET_FILE:test_reports>)
set_tests_properties(paraview PROPERTIES SKIP_RETURN_CODE 77)
spherebench_tests(diagnosis spherebench::harness)
add_dependencies(test_diagnosis spherebench spherebench-axisymmetric)
spherebench_tests(import spherebench::harness)
spherebench_tests(fields spherebench::harness)
add_dependencies(test_fields spherebench spherebench-axisymmetric spherebench-sem)
add_subdirectory(../examples/plugins/cpp example EXCLUDE_FROM_ALL)
spherebench_compile_options(example-solver)
# Compiled, so that they keep up with the parsers; fuzz/run links and runs them.
add_library(fuzz_targets OBJECT EXCLUDE_FROM_ALL ../fuzz/history.cpp ../fuzz/json.cpp ../fuzz/field.cpp)
target_link_libraries(fuzz_targets PRIVATE spherebench::harness)
target_compile_options(fuzz_targets PRIVATE -O0)
spherebench_compile_options(fuzz_targets)
add_dependencies(test_import spherebench example-solver fuzz_targets)

# The files that the release left with its users.
spherebench_tests(released)
add_dependencies(test_released spherebench spherebench-sem spherebench-ibm)

# The gate on our own solvers. docs/gate.md says how to bless an intended change.
set(quick_out "${CMAKE_CURRENT_BINARY_DIR}/quick")
add_test(NAME quick_clean COMMAND "${CMAKE_COMMAND}" -E rm -rf "${quick_out}")
add_test(NAME quick COMMAND spherebench run --suite quick --threads 1 --out "${quick_out}/${widest}")
set_tests_properties(quick_clean PROPERTIES FIXTURES_SETUP quick_folder)
set_tests_properties(quick PROPERTIES FIXTURES_REQUIRED quick_folder TIMEOUT 900)
list(REMOVE_ITEM host_widths ${widest})
foreach(width IN LISTS host_widths)
  add_test(NAME quick_${width} COMMAND spherebench run --suite quick --threads 1 --out "${quick_out}/${width}")
  set_tests_properties(quick_${width} PROPERTIES FIXTURES_REQUIRED quick_folder TIMEOUT 900
                                                 ENVIRONMENT SPHEREBENCH_SIMD=${width})
endforeach()

add_test(NAME setup COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/tools/python" -B "${CMAKE_CURRENT_SOURCE_DIR}/setup/setup_test.py")
# The commands that the tutorial and the README show, with their outputs.
add_test(NAME tutorial WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
         COMMAND sh -c [=[ PATH=$0:$PATH tests/tools/python scripts/tutorial.py docs/tutorial.md README.md ]=] $<TARGET_FILE_DIR:spherebench>)
set_tests_properties(tutorial PROPERTIES TIMEOUT 900 ENVIRONMENT "SPHEREBENCH_CACHE=${CMAKE_CURRENT_BINARY_DIR}/cache")
add_test(NAME python COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/tools/with" pytest
                             "${CMAKE_CURRENT_SOURCE_DIR}/tools/python" -B -m pytest -q -p no:cacheprovider
                             "${CMAKE_CURRENT_SOURCE_DIR}/python")
set_tests_properties(python PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900 ENVIRONMENT
                     "PYTHONPATH=${PROJECT_SOURCE_DIR}/python;SPHEREBENCH_PROGRAM=$<TARGET_FILE:spherebench>;SPHEREBENCH_CACHE=${CMAKE_CURRENT_BINARY_DIR}/cache")

spherebench_tests(campaign spherebench::harness)
target_compile_definitions(test_campaign PRIVATE SPHEREBENCH_BOOST_INCLUDE_DIR="${SPHEREBENCH_BOOST_INCLUDE_DIR}"
                                                 SPHEREBENCH_COMPILER="${CMAKE_CXX_COMPILER}")
# Its hidden tests. The first two are skipped where their script cannot start its service, except in CI.
add_test(NAME mpi COMMAND "${PROJECT_SOURCE_DIR}/scripts/with-mpi" $<TARGET_FILE:test_campaign> "[mpi]~[slurm]")
add_test(NAME slurm COMMAND "${PROJECT_SOURCE_DIR}/scripts/with-mpi" "${PROJECT_SOURCE_DIR}/scripts/with-slurm"
                            $<TARGET_FILE:test_campaign> "[slurm]")
add_test(NAME install COMMAND test_campaign "[install]")
set_tests_properties(mpi slurm PROPERTIES SKIP_RETURN_CODE 77)
set_tests_properties(mpi slurm install PROPERTIES TIMEOUT 900)
set_tests_properties(install PROPERTIES ENVIRONMENT "CMAKE_GENERATOR=${CMAKE_GENERATOR}")
if(SPHEREBENCH_CONDA)
  # A .deb cannot name conda's libraries.
  set_tests_properties(campaign_deb PROPERTIES DISABLED ON)
endif()
# The install tests build this as an outside project; here it is a target for the linter's sake.
add_executable(settling_test EXCLUDE_FROM_ALL "${PROJECT_SOURCE_DIR}/examples/cmake-project/settling_test.cpp")
target_link_libraries(settling_test PRIVATE spherebench::metrics spherebench::protocol)

# What each room of the harness must not know.
function(must_not_see room folders)
  string(REPLACE "/" "_" name ${room})
  add_test(NAME room_${name} COMMAND_EXPAND_LISTS
           COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/rooms.sh" "${CMAKE_CXX_COMPILER}" ${room} "${folders}"
                   "-I$<JOIN:$<TARGET_PROPERTY:spherebench_${name},INCLUDE_DIRECTORIES>,;-I>")
endfunction()
must_not_see(launch "metrics reference reports harness/import/common harness/judge")
must_not_see(import/history "reference reports harness/judge harness/launch harness/import/field")
must_not_see(import/field "reference reports harness/judge harness/launch harness/import/history")
must_not_see(judge "reports reference harness/kinds harness/import/common harness/launch harness/campaign")
must_not_see(reports "reference harness/judge")
must_not_see(campaign "harness/cli")

# The faulty solver that scripts/planted-bugs runs. Built with the tests, so that it keeps up with ibm.
add_executable(planted-solver EXCLUDE_FROM_ALL planted/main.cpp)
set_target_properties(planted-solver PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(planted-solver PRIVATE spherebench_ibm_${widest})
spherebench_compile_options(planted-solver)
add_dependencies(tests planted-solver)
add_dependencies(test_harness planted-solver)
