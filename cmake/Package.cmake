set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_CONTACT "The spherebench project")
set(CPACK_PACKAGE_VENDOR "spherebench")
set(CPACK_PACKAGE_DESCRIPTION
    "Runs a flow solver on a settling sphere and judges it against the paper.\nA spectral-element solver and an immersed boundary solver are included.")
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/\\.git(/|$)" "/\\.deps(/|$)" "^${PROJECT_SOURCE_DIR}/build[^/]*/" "/spherebench-runs/")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, libfmt-dev, libhdf5-dev, liblzf-dev, slurm-client")

if(SPHEREBENCH_HAS_MARCH_NATIVE AND NOT SPHEREBENCH_PORTABLE)
  set(CPACK_PROJECT_CONFIG_FILE "${PROJECT_BINARY_DIR}/package/warning.cmake")
  file(CONFIGURE OUTPUT "${CPACK_PROJECT_CONFIG_FILE}" CONTENT [[
message(NOTICE "The solvers in this package need this machine's kind of processor. For any other, use scripts/package.")
]])
endif()

include(CPack)
