# The programs find one another and their data by relative paths, so bin and share are fixed and the tree can move.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS spherebench spherebench-job spherebench-sem spherebench-ibm spherebench-axisymmetric
        RUNTIME DESTINATION bin)
foreach(width IN LISTS SPHEREBENCH_WIDER)
  install(TARGETS spherebench-sem-${width} spherebench-ibm-${width} RUNTIME DESTINATION bin)
endforeach()
install(CODE "set(SPHEREBENCH_DATA_DIR [[${SPHEREBENCH_DATA_DIR}]])
              set(SPHEREBENCH_SOURCE_DIR [[${PROJECT_SOURCE_DIR}]])")
install(SCRIPT cmake/InstallData.cmake)
install(FILES cmake/completion.sh DESTINATION share/bash-completion/completions RENAME spherebench)
install(FILES README.md DESTINATION share/doc/spherebench OPTIONAL)
install(DIRECTORY python DESTINATION share/spherebench PATTERN __pycache__ EXCLUDE PATTERN .mypy_cache EXCLUDE)
install(DIRECTORY docs DESTINATION share/doc/spherebench)

install(TARGETS spherebench_metrics spherebench_protocol spherebench_support EXPORT spherebench
        ARCHIVE DESTINATION "${CMAKE_INSTALL_LIBDIR}" INCLUDES DESTINATION include)
# The public headers, which docs/install.md lists.
function(install_headers folder)
  cmake_path(GET folder FILENAME name)
  list(TRANSFORM ARGN REPLACE ".+" "${folder}/\\0.hpp")
  install(FILES ${ARGN} DESTINATION include/spherebench/${name})
endfunction()
install_headers(metrics curve flow history oscillation profiles recirculation regime signal statistics vec3)
install_headers(solvers/protocol request snapshot solver sphere_state stage_clock)
install_headers(support files hdf5 json)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/spherebench")
install(EXPORT spherebench NAMESPACE spherebench:: FILE spherebench-targets.cmake DESTINATION "${package_dir}")
write_basic_package_version_file("${PROJECT_BINARY_DIR}/package/spherebench-config-version.cmake"
                                 COMPATIBILITY SameMinorVersion)
install(FILES cmake/spherebench-config.cmake "${PROJECT_BINARY_DIR}/package/spherebench-config-version.cmake"
        DESTINATION "${package_dir}")
