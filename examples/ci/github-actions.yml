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
      - name: Check out the target branch
        if: github.base_ref
        uses: actions/checkout@v4
        with:
          ref: ${{ github.base_ref }}
          path: target
      # Build your solver here. For a pull request, build the one in target/ too.
      - name: Gate on the baseline
        run: >
          spherebench/scripts/spherebench run --suite ci/suite.json --solver ci/solver.json
          --baseline ci/baseline.json --label="${GITHUB_HEAD_REF:-$GITHUB_REF_NAME}" --out results
      - name: Compare with the target branch
        if: ${{ !cancelled() && github.base_ref }}
        # The gate alone decides the job.
        continue-on-error: true
        run: |
          spherebench/scripts/spherebench run --suite ci/suite.json --solver target/ci/solver.json \
            --label="$GITHUB_BASE_REF" --out target-results || true
          spherebench/scripts/spherebench compare target-results results --out comparison
      - name: Show the verdict and the comparison on the summary page
        if: always()
        run: |
          for file in results/report.md comparison/report.md; do
            if [ -f "$file" ]; then cat "$file" >> "$GITHUB_STEP_SUMMARY"; fi
          done
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: spherebench
          # The reports alone: the runs' folders hold your solver's options and its whole log.
          path: |
            results/report.*
            results/junit.xml
            results/plots
            comparison

  # The same gate from the conda package, for a solver that is built with conda-forge's tools. Keep one of the two jobs.
  gate-conda:
    runs-on: ubuntu-latest
    container: condaforge/miniforge3
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          submodules: true
      - name: Check out the target branch
        if: github.base_ref
        uses: actions/checkout@v4
        with:
          ref: ${{ github.base_ref }}
          path: target
      - name: Build and install the package
        run: |
          spherebench/scripts/package-conda
          conda create --yes --name gate --channel "file://$PWD/spherebench/build-conda" --channel conda-forge spherebench
      # Build your solver here. For a pull request, build the one in target/ too.
      - name: Gate on the baseline
        run: >
          conda run --name gate --no-capture-output spherebench run --suite ci/suite.json --solver ci/solver.json
          --baseline ci/baseline.json --label="${GITHUB_HEAD_REF:-$GITHUB_REF_NAME}" --out results
      - name: Compare with the target branch
        if: ${{ !cancelled() && github.base_ref }}
        # The gate alone decides the job.
        continue-on-error: true
        run: |
          conda run --name gate --no-capture-output spherebench run --suite ci/suite.json --solver target/ci/solver.json \
            --label="$GITHUB_BASE_REF" --out target-results || true
          conda run --name gate --no-capture-output spherebench compare target-results results --out comparison
      - name: Show the verdict and the comparison on the summary page
        if: always()
        run: |
          for file in results/report.md comparison/report.md; do
            if [ -f "$file" ]; then cat "$file" >> "$GITHUB_STEP_SUMMARY"; fi
          done
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: spherebench-conda
          # The reports alone: the runs' folders hold your solver's options and its whole log.
          path: |
            results/report.*
            results/junit.xml
            results/plots
            comparison
