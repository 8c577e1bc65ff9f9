#!/usr/bin/env python3
"""Computes reference/ours/onsets.json again, from the growth rates of sem's runs at a density ratio of 1.5.

Usage: scripts/onsets.py PROGRAM WORK_DIR

Runs that WORK_DIR holds already are not computed again. docs/sem.md has the results. It needs NumPy.
"""

import json
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from regenerate_reference import ROOT, finished_run

Array = NDArray[np.float64]

DENSITY_RATIO = 1.5
DOMAINS: dict[str, tuple[str, list[str]]] = {
    "large": ("the paper's large cylinder", []),
    "small": ("the paper's small cylinder", ["--set", "width=5.34"]),
    "box": ("the paper's box", ["--set", "domain=box"]),
    "unbounded": ("a fluid without bounds", ["--set", "domain=unbounded"]),
}
# By then the fall has settled, and all but the slowest disturbance has died.
START = 60


def sideways_speed(program: str, out: Path, galileo: float, flags: list[str]) -> tuple[Array, Array]:
    run = finished_run(program, out, ["run", "custom", "--galileo", str(galileo), "--density-ratio",
                                      str(DENSITY_RATIO), *flags], must_settle=False)
    rows = np.loadtxt(out / run["name"] / "history.csv", delimiter=",", skiprows=1)
    rows = rows[rows[:, 0] >= START]
    return rows[:, 0], np.hypot(rows[:, 4], rows[:, 5])


def oblique_onset(program: str, work: Path, flags: list[str]) -> dict[str, float]:
    """Where the growth rate of a small sideways speed passes through zero.

    The rate is far from linear in G, as it meets a second one just below the onset. So a third run is made
    where the first two point to.
    """
    def rate_at(galileo: float) -> float:
        time, speed = sideways_speed(program, work / f"{galileo:g}", galileo,
                                     [*flags, "--set", "kick=0.002", "--duration", "90"])
        return float(np.polyfit(time, np.log(speed), 1)[0])

    galileos = [158.0, 156.5]
    rates = [rate_at(galileo) for galileo in galileos]
    galileos.append(round(float(np.polyfit(rates, galileos, 1)[1]), 2))
    rates.append(rate_at(galileos[-1]))
    _, slope, onset = np.polyfit(rates, galileos, 2)
    return {"galileo": round(onset, 2), "rate_per_galileo": round(1 / slope, 4)}


def swings(time: Array, speed: Array) -> tuple[Array, Array]:
    """The times of the extremes, and the amplitude there about the mean of the two beside it."""
    rising = np.diff(speed[::8]) > 0
    turns = 8 * (np.flatnonzero(rising[1:] != rising[:-1]) + 1)
    times, values = [], []
    for turn in turns[(turns > 16) & (turns < len(time) - 16)]:
        near = slice(turn - 16, turn + 17)
        a, b, c = np.polyfit(time[near] - time[turn], speed[near], 2)
        times.append(time[turn] - b / (2 * a))
        values.append(c - b * b / (4 * a))
    return np.array(times[1:-1]), np.abs(np.diff(values, 2)) / 4


def oscillation_onset(program: str, work: Path, flags: list[str]) -> dict[str, float]:
    """Landau's equation, rate = slope (G - onset) - saturation amplitude^2, fitted to every period."""
    terms: list[list[float]] = []
    rates: list[float] = []
    for galileo in (179.0, 183.0, 187.0):
        time, amplitude = swings(*sideways_speed(program, work / f"{galileo:g}", galileo,
                                                 [*flags, "--set", "kick=0.2", "--duration", "150"]))
        rates.extend(np.log(amplitude[2:] / amplitude[:-2]) / (time[2:] - time[:-2]))
        terms.extend([galileo, 1, -size] for size in amplitude[2:] * amplitude[:-2])
    slope, offset, saturation = np.linalg.lstsq(np.array(terms), np.array(rates), rcond=None)[0]
    return {"galileo": round(-offset / slope, 2), "rate_per_galileo": round(slope, 5),
            "saturation": round(saturation, 2)}


def main(arguments: list[str]) -> None:
    if len(arguments) != 2:
        sys.exit(__doc__)
    program, work = arguments[0], Path(arguments[1])

    def onsets(folder: str, name: str, flags: list[str]) -> dict[str, object]:
        return {"name": name, "oblique": oblique_onset(program, work / folder, flags),
                "oscillation": oscillation_onset(program, work / folder, flags)}

    content = {"format": 1,
               "source": "Computed by spherebench's spectral-element solver, with scripts/onsets.py.",
               "density_ratio": DENSITY_RATIO,
               "domains": {key: onsets(key, *domain) for key, domain in DOMAINS.items()},
               "lower_order": onsets("coarse", "the large cylinder with 5 points", ["--resolution", "5"])}
    (ROOT / "reference/ours/onsets.json").write_text(json.dumps(content, indent=2) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
