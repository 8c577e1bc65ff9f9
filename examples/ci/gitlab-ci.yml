# Add to .gitlab-ci.yml in your solver's repository. It expects spherebench as a submodule in spherebench/,
# and your manifest, suite and baseline in ci/.
.settling-sphere:
  timeout: 1h
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  variables:
    GIT_SUBMODULE_STRATEGY: normal
  artifacts:
    when: always
    # The reports alone: the runs' folders hold your solver's options and its whole log.
    # comparison/report.md is ready to post on the merge request.
    paths:
      - results/report.*
      - results/junit.xml
      - results/plots/
      - comparison/
    reports:
      junit: results/junit.xml

settling-sphere:
  extends: .settling-sphere
  image: debian:12
  script:
    - apt-get update && apt-get install -y --no-install-recommends git ca-certificates
    - |
      if [ -n "${CI_MERGE_REQUEST_TARGET_BRANCH_NAME:-}" ]; then
        git fetch --depth 1 origin "refs/heads/$CI_MERGE_REQUEST_TARGET_BRANCH_NAME"
        git worktree add --force --detach target FETCH_HEAD
      fi
    # Build your solver here. For a merge request, build the one in target/ too.
    - status=0
    - >
      spherebench/scripts/spherebench run --suite ci/suite.json --solver ci/solver.json
      --baseline ci/baseline.json --label="$CI_COMMIT_REF_NAME" --out results || status=$?
    - |
      if [ -n "${CI_MERGE_REQUEST_TARGET_BRANCH_NAME:-}" ]; then
        spherebench/scripts/spherebench run --suite ci/suite.json --solver target/ci/solver.json \
          --label="$CI_MERGE_REQUEST_TARGET_BRANCH_NAME" --out target-results || true
        spherebench/scripts/spherebench compare target-results results --out comparison || true
      fi
    # The gate alone decides the job.
    - exit "$status"

# The same gate from the conda package, for a solver that is built with conda-forge's tools. Keep one of the two jobs.
settling-sphere-conda:
  extends: .settling-sphere
  image: condaforge/miniforge3
  script:
    - spherebench/scripts/package-conda
    - conda create --yes --name gate --channel "file://$PWD/spherebench/build-conda" --channel conda-forge spherebench
    - |
      if [ -n "${CI_MERGE_REQUEST_TARGET_BRANCH_NAME:-}" ]; then
        git fetch --depth 1 origin "refs/heads/$CI_MERGE_REQUEST_TARGET_BRANCH_NAME"
        git worktree add --force --detach target FETCH_HEAD
      fi
    # Build your solver here. For a merge request, build the one in target/ too.
    - status=0
    - >
      conda run --name gate --no-capture-output spherebench run --suite ci/suite.json --solver ci/solver.json
      --baseline ci/baseline.json --label="$CI_COMMIT_REF_NAME" --out results || status=$?
    - |
      if [ -n "${CI_MERGE_REQUEST_TARGET_BRANCH_NAME:-}" ]; then
        conda run --name gate --no-capture-output spherebench run --suite ci/suite.json --solver target/ci/solver.json \
          --label="$CI_MERGE_REQUEST_TARGET_BRANCH_NAME" --out target-results || true
        conda run --name gate --no-capture-output spherebench compare target-results results --out comparison || true
      fi
    # The gate alone decides the job.
    - exit "$status"
