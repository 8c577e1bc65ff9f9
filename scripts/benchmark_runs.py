#!/usr/bin/env python3
"""Times whole commands, plots included, and gives each as a share of a run with --duration.

Usage: scripts/benchmark_runs.py [PROGRAM [FLAG]...]
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = {"A --duration 70": ("A", "release", "fixed-100"), "B --duration 180": ("B",)}


def seconds_of(command: list[str]) -> float:
    with tempfile.TemporaryDirectory() as out:
        start = time.monotonic()
        subprocess.run([*command, "--out", out], check=True, capture_output=True)
        return time.monotonic() - start


def main(arguments: list[str]) -> None:
    program, *flags = arguments or [str(Path(__file__).parent.parent / "build/bin/spherebench")]
    for whole, shorter in RUNS.items():
        times = {run: seconds_of([program, "run", *run.split(), *flags]) for run in (whole, *shorter)}
        for run, seconds in times.items():
            print(f"run {run:18}{seconds:7.1f} s{seconds / times[whole]:7.2f}")


if __name__ == "__main__":
    main(sys.argv[1:])
