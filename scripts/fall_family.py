#!/usr/bin/env python3
"""Computes reference/ours/falls.json, the falls without bounds that a diagnosis fits a record to.

    scripts/fall_family.py build/bin/spherebench-axisymmetric > reference/ours/falls.json
"""
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

RESOLUTION = 5
# Even steps in the logarithms of G, of the density ratio plus 0.5, and of the time.
GALILEOS = [float(f"{g:.4g}") for g in np.geomspace(0.4, 150, 13)]
RATIOS = [2.0**n - 0.5 for n in range(-1, 7)]
TIMES = [float(f"{t:.3g}") for t in np.geomspace(0.005, 640, 42)]


def speeds(solver: Path, galileo: float, ratio: float) -> list[float]:
    """At TIMES, each by a cubic through the four nearest rows."""
    with tempfile.TemporaryDirectory() as folder:
        request = {"format": 1, "case": "drop", "galileo": galileo, "density_ratio": ratio, "seed": 1,
                   "resolution": RESOLUTION, "duration": TIMES[-1], "threads": 1, "resume": False,
                   "snapshot_times": [], "options": {"domain": "paper"}, "symmetry": "axis",
                   "domain": {"diameter": 60, "upstream": 30, "downstream": 30, "unbounded": True}}
        Path(folder, "request.json").write_text(json.dumps(request))
        subprocess.run([solver, "request.json"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        rows: Any = np.genfromtxt(Path(folder, "history.csv"), delimiter=",", names=True)
    found = []
    for time in TIMES:
        first = min(max(int(np.searchsorted(rows["t"], time)) - 2, 0), len(rows) - 4)
        near = rows[first:first + 4]
        found.append(float(f"{abs(np.polyfit(near['t'] / time - 1, near['w'], 3)[-1]):.6g}"))
    return found


def main() -> None:
    solver = Path(sys.argv[1]).resolve()
    falls = [json.dumps({"galileo": g, "density_ratio": r, "speeds": speeds(solver, g, r)},
                        separators=(",", ":")) for g in GALILEOS for r in RATIOS]
    source = f"Computed by scripts/fall_family.py, with the axisymmetric solver at resolution {RESOLUTION}."
    print(f'{{\n"format": 1,\n"source": "{source}",\n"times": {TIMES},\n"falls": [')
    print(",\n".join(falls) + "\n]\n}")


if __name__ == "__main__":
    main()
