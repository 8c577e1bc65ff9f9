# Copy to .github/workflows/ in your solver's repository. It expects spherebench as a submodule in
# spherebench/, and your manifest, suite and baseline in ci/.
name: settling sphere

on: [push, pull_request]

permissions:
  contents: read

jobs:
  gate:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 60
    steps:
      - name: Install git, which a checkout of submodules needs
        run: apt-get update && apt-get install -y --no-install-recommends git ca-certificates
      - uses: actions/checkout@v4
        with:
          submodules: true
      # Build your solver here.
      - name: Compare with the baseline
        run: >
          spherebench/scripts/spherebench run --suite ci/suite.json --solver ci/solver.json
          --baseline ci/baseline.json --out results
      - name: Show the verdict on the summary page
        if: always()
        run: if [ -f results/report.md ]; then cat results/report.md >> "$GITHUB_STEP_SUMMARY"; fi
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: spherebench
          # The reports alone: the runs' folders hold your solver's options and its whole log.
          path: |
            results/report.*
            results/junit.xml
            results/plots

  # The same gate from the conda package, for a solver that is built with conda-forge's tools. Keep one of the two jobs.
  gate-conda:
    runs-on: ubuntu-latest
    container: condaforge/miniforge3
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true
      - name: Build and install the package
        run: |
          spherebench/scripts/package-conda
          conda create --yes --name gate --channel "file://$PWD/spherebench/build-conda" --channel conda-forge spherebench
      # Build your solver here.
      - name: Compare with the baseline
        run: >
          conda run --name gate --no-capture-output spherebench run --suite ci/suite.json --solver ci/solver.json
          --baseline ci/baseline.json --out results
      - name: Show the verdict on the summary page
        if: always()
        run: if [ -f results/report.md ]; then cat results/report.md >> "$GITHUB_STEP_SUMMARY"; fi
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: spherebench-conda
          # The reports alone: the runs' folders hold your solver's options and its whole log.
          path: |
            results/report.*
            results/junit.xml
            results/plots
