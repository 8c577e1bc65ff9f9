#!/usr/bin/env python3
"""Computes the short cases' references in reference/unbounded again, each with its uncertainty.

Usage: scripts/short_references.py PROGRAM WORK_DIR [CASE]...

A reference is the run of the highest order. Its uncertainty is the sum of three changes: to the order below,
to a domain of half the size, and to 12 modes. Runs that WORK_DIR holds already are not computed again.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from regenerate_reference import ROOT, store_curves

USUAL = ["--resolution", "6"]
COARSE = ["--resolution", "5"]
HALF_DOMAIN = ["--set", "width=30", "--set", "upstream=15", "--set", "downstream=15"]
MORE_MODES = ["--set", "modes=12"]
# The finest run's flags, and whether the flow depends on the angle.
CASES = {
    "release": (["--resolution", "8"], False),
    "fixed-100": (["--resolution", "8", "--duration", "50"], False),
    "fixed-250": (["--resolution", "7"], True),
    "fixed-300": (["--resolution", "7"], True),
}
STORED = ("u_pV_early", "u_pV", "C_D", "C_L", "St", "C_D_amplitude", "C_L_amplitude", "L_r", "L_r_mean",
          "L_r_amplitude")


def finished(program: str, out: Path, case: str, flags: list[str]) -> dict[str, Any]:
    if not (out / "report.json").exists():
        subprocess.run([program, "run", case, *flags, "--threads", "1", "--resume", "--out", out],
                       check=False, stdout=subprocess.DEVNULL)
    run: dict[str, Any] = json.loads((out / "report.json").read_text(encoding="utf-8"))["runs"][0]
    if run["verdict"] == "error" or run["regime"] == "transient":
        sys.exit(f"{out}: the run did not settle, so nothing was stored. {' '.join(run['messages'])}")
    return run


def regenerate(program: str, work: Path, case: str) -> None:
    finest_flags, has_angle = CASES[case]

    def measured(name: str, flags: list[str]) -> dict[str, float]:
        values: dict[str, float] = finished(program, work / name, case, flags)["measured"]
        return values

    finest = finished(program, work / "finest", case, finest_flags)
    values = {name: finest["measured"][name] for name in STORED if name in finest["measured"]}
    coarse = measured("coarse", COARSE)
    pairs = {"order": (values, measured("usual", USUAL)),
             "domain": (coarse, measured("half", COARSE + HALF_DOMAIN))}
    if has_angle:
        pairs["modes"] = (coarse, measured("modes", COARSE + MORE_MODES))
    changes = {kind: {name: round(abs(one[name] - other[name]), 6) for name in values}
               for kind, (one, other) in pairs.items()}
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
