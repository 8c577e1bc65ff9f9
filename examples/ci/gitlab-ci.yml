# Add to .gitlab-ci.yml in your solver's repository. It expects spherebench as a submodule in spherebench/,
# and your manifest, suite and baseline in ci/.
settling-sphere:
  image: debian:12
  timeout: 1h
  variables:
    GIT_SUBMODULE_STRATEGY: normal
  script:
    # Build your solver here.
    - >
      spherebench/scripts/spherebench run --suite ci/suite.json --solver ci/solver.json
      --baseline ci/baseline.json --out results
  artifacts:
    when: always
    # The reports alone: the runs' folders hold your solver's options and its whole log.
    paths:
      - results/report.*
      - results/junit.xml
      - results/plots/
    reports:
      junit: results/junit.xml

# The same gate from the conda package, for a solver that is built with conda-forge's tools. Keep one of the two jobs.
settling-sphere-conda:
  image: condaforge/miniforge3
  timeout: 1h
  variables:
    GIT_SUBMODULE_STRATEGY: normal
  script:
    - spherebench/scripts/package-conda
    - conda create --yes --name gate --channel "file://$PWD/spherebench/build-conda" --channel conda-forge spherebench
    # Build your solver here.
    - >
      conda run --name gate --no-capture-output spherebench run --suite ci/suite.json --solver ci/solver.json
      --baseline ci/baseline.json --out results
  artifacts:
    when: always
    # The reports alone: the runs' folders hold your solver's options and its whole log.
    paths:
      - results/report.*
      - results/junit.xml
      - results/plots/
    reports:
      junit: results/junit.xml
