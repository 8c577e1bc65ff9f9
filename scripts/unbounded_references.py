#!/usr/bin/env python3
"""Computes the references in reference/unbounded again, each with its uncertainty.

Usage: scripts/unbounded_references.py PROGRAM WORK_DIR [CASE]...

A reference is the run of the highest order. Its uncertainty is the sum of three changes: to the order below,
to a domain of half the size, and to 12 modes. That of a statistic of chaos has its sampling
interval too. Runs that WORK_DIR holds already are not computed again.
"""

import json
import sys
from pathlib import Path
from typing import NamedTuple

from regenerate_reference import ROOT, finished_run, store_curves

HALF_DOMAIN = ["--set", "width=30", "--set", "upstream=15", "--set", "downstream=15"]
MORE_MODES = ["--set", "modes=12"]
UNBOUNDED = ["--set", "domain=unbounded"]


class Study(NamedTuple):
    """The runs of one case. The domain and the modes are varied at 5 points."""

    points: int
    points_below: int
    varies_modes: bool
    flags: list[str] = []
    finest_flags: list[str] = []
    other_flags: list[str] = []


CASES = {
    "release": Study(8, 6, False),
    "torque": Study(8, 6, True),
    "fixed-100": Study(8, 6, False, finest_flags=["--duration", "50"]),
    "fixed-250": Study(7, 6, True),
    "fixed-300": Study(7, 6, True),
    "A": Study(7, 6, False, UNBOUNDED),
    "B": Study(7, 6, True, UNBOUNDED),
    "C": Study(6, 5, True, UNBOUNDED),
    "D": Study(6, 5, False, UNBOUNDED, ["--duration", "1600"], ["--duration", "800"]),
}
STORED = ("u_pV_early", "omega_early", "u_pV", "u_pH", "omega_pH", "C_D", "C_L", "St", "f", "L_r")
STORED_ENDINGS = ("_mean", "_amplitude", "_rms")


def regenerate(program: str, work: Path, case: str) -> None:
    study = CASES[case]

    def flags_at(points: int) -> list[str]:
        return [*study.flags, "--resolution", str(points)]

    def measured(name: str, flags: list[str]) -> dict[str, float]:
        values: dict[str, float] = finished_run(program, work / name,
                                                ["run", case, *flags, *study.other_flags])["measured"]
        return values

    finest_flags = flags_at(study.points) + study.finest_flags
    finest = finished_run(program, work / "finest", ["run", case, *finest_flags])
    values = {name: value for name, value in finest["measured"].items()
              if name in STORED or name.endswith(STORED_ENDINGS)}
    coarse = measured("coarse", flags_at(5))
    below = coarse if study.points_below == 5 else measured("usual", flags_at(study.points_below))
    pairs = {"order": (values, below), "domain": (coarse, measured("half", flags_at(5) + HALF_DOMAIN))}
    if study.varies_modes:
        pairs["modes"] = (coarse, measured("modes", flags_at(5) + MORE_MODES))
    changes = {kind: {name: round(abs(one[name] - other[name]), 6) for name in values}
               for kind, (one, other) in pairs.items()}
    if finest["uncertainty"]:
        changes["sampling"] = {name: round(finest["uncertainty"][name], 6) for name in values}
    source = (f"Computed by spherebench's spectral-element solver, with `spherebench run {case} "
              f"{' '.join(finest_flags)}`.")
    target = ROOT / "reference/unbounded" / case
    store_curves(work / "finest" / finest["name"] / "curves", target, [source])
    content = {"format": 1, "source": source, "regime": finest["regime"],
               "values": {name: round(value, 6) for name, value in values.items()},
               "uncertainty": {name: round(sum(change[name] for change in changes.values()), 6)
                               for name in values},
               "changes": changes}
    (target / "values.json").write_text(json.dumps(content, indent=2) + "\n", encoding="utf-8")


def main(arguments: list[str]) -> None:
    if len(arguments) < 2 or not set(arguments[2:]) <= set(CASES):
        sys.exit(__doc__)
    for case in arguments[2:] or CASES:
        regenerate(arguments[0], Path(arguments[1]) / case, case)


if __name__ == "__main__":
    main(sys.argv[1:])
