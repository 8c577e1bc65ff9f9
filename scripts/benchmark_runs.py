#!/usr/bin/env python3
"""Times whole commands, plots included, and gives each as a share of a run with --duration.

Usage: scripts/benchmark_runs.py [PROGRAM [GROUP]...]

GROUP is A, B or references; by default all three. Each time is the least of three.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

GROUPS = {
    "A": ("run A --duration 70", "run A", "run release", "run fixed-100"),
    "B": ("run B --duration 180", "run B"),
    "references": ("run fixed-100 --duration 30", "reference fixed --reynolds 100",
                   "reference fixed --reynolds 50 --domain box:8,4,12",
                   "reference drop --galileo 30 --density-ratio 2.5 --domain box:4,4,8",
                   "reference tank-1", "reference tank-4"),
}


def seconds_of(command: list[str], cache: str | None = None) -> float:
    """Without a cache, each reference is computed anew."""
    with tempfile.TemporaryDirectory() as scratch:
        environment = {**os.environ, "SPHEREBENCH_CACHE": cache or scratch}
        start = time.monotonic()
        subprocess.run([*command, "--out", Path(scratch) / "out"], check=True, capture_output=True,
                       env=environment)
        return time.monotonic() - start


def main(arguments: list[str]) -> None:
    program, *groups = arguments or [str(Path(__file__).parent.parent / "build/bin/spherebench")]
    if not set(groups) <= set(GROUPS):
        sys.exit(__doc__)
    for group in groups or GROUPS:
        whole = 0.0
        for line in GROUPS[group]:
            command = [program, *line.split()]
            seconds = min(seconds_of(command) for _ in range(3))
            whole = whole or seconds
            text = f"{line:70}{seconds:7.2f} s{seconds / whole:7.2f}"
            if line.startswith("reference"):
                with tempfile.TemporaryDirectory() as cache:
                    text += f"; from the cache {min(seconds_of(command, cache) for _ in range(4)):.2f} s"
            print(text, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
