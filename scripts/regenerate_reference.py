#!/usr/bin/env python3
"""Computes reference/curves and reference/box again with the spectral-element solver.

Usage: scripts/regenerate_reference.py WORK_DIR [NAME]...

NAME is AL to DL, or A-box to D-box; by default all eight. Each run goes into WORK_DIR/NAME, and one that
has finished there is not run again.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
NAMES = [letter + domain for domain in ("L", "-box") for letter in "ABCD"]
# These describe one run, and are no reference.
LEFT_OUT = ("history_samples", "cp_map", "cp_marks", "L_r_at_x_pH", "L_r_at_z")


def arguments_for(name: str) -> list[str]:
    return ["run", name[0]] + (["--set", "domain=box"] if name.endswith("-box") else [])


def finished_run(program: str, out: Path, arguments: list[str], must_settle: bool = True) -> dict[str, Any]:
    """Runs the program unless `out` holds its report. A run may miss the paper's values by design."""
    if not (out / "report.json").exists():
        subprocess.run([program, *arguments, "--threads", "1", "--resume", "--out", out],
                       check=False, stdout=subprocess.DEVNULL)
    run: dict[str, Any] = json.loads((out / "report.json").read_text(encoding="utf-8"))["runs"][0]
    if run["verdict"] == "error" or (must_settle and run["regime"] == "transient"):
        sys.exit(f"{out}: the run did not settle, so nothing was stored. {' '.join(run['messages'])}")
    return run


def provenance(name: str, run: dict[str, Any]) -> list[str]:
    start, end = run["windows"][0]
    notes = [
        f"Computed by spherebench's spectral-element solver (case {name}); not the authors' data.",
        f"Made by `spherebench {' '.join(arguments_for(name))}`: {run['resolution']} x {run['resolution']} "
        f"points an element and {run['options']['modes']} modes; "
        f"{run['regime']} over t = {start:.0f} to {end:.0f}.",
    ]
    if name.endswith("-box"):
        notes.append("The domain is a free-slip cylinder of equal area: "
                     "it approximates the paper's square box.")
    return notes


def around_recirculation(rows: list[str]) -> list[str]:
    """The part of a wake's grid from which figures trace the outline of the reversed flow."""
    points = [(float(x), float(z), float(u or "nan")) for x, z, u in (row.split(",") for row in rows[1:])]
    xs, zs = zip(*((x, z) for x, z, u in points if u < 0))
    reach = 0.06  # Just over the grid's spacing.
    return rows[:1] + [f"{x:g},{z:g},{u:.3g}" for x, z, u in points
                       if min(xs) - reach < x < max(xs) + reach and min(zs) - reach < z < max(zs) + reach]


def outlines_to_compare(name: str, rows: list[str]) -> list[str]:
    """Of the pictures' outlines, figures draw the reversed flow and the silhouettes of a steady wake."""
    def is_drawn(row: dict[str, str]) -> bool:
        if name == "wake_planes":
            return row["level"] == "0"
        return float(row["depth"]) > 0 and not row["phase"]

    cells = [dict(zip(rows[0].split(","), row.split(","))) for row in rows[1:]]
    return rows[:1] + [text for text, row in zip(rows[1:], cells) if row["part"] == "0" and is_drawn(row)]


def store_curves(curves: Path, target: Path, notes: list[str]) -> None:
    target.mkdir(parents=True, exist_ok=True)
    for old in target.glob("*.csv"):
        old.unlink()
    for curve in curves.glob("*.csv"):
        if curve.stem not in LEFT_OUT:
            rows = [row for row in curve.read_text(encoding="utf-8").splitlines() if not row.startswith("#")]
            rows = around_recirculation(rows) if curve.stem == "wake" else rows
            if curve.stem in ("vortices", "deficit", "wake_planes"):
                rows = outlines_to_compare(curve.stem, rows)
            if len(rows) > 1:
                text = "\n".join(["# " + note for note in notes] + rows) + "\n"
                (target / curve.name).write_text(text, encoding="utf-8")


def store(name: str, out: Path, run: dict[str, Any]) -> None:
    box = name.endswith("-box")
    target = ROOT / "reference" / ("box/" + name[0] if box else "curves/" + name)
    notes = provenance(name, run)
    store_curves(out / run["name"] / "curves", target, notes)
    if box:
        values = {key: round(value, 6) for key, value in run["measured"].items()
                  if key not in LEFT_OUT and value is not None}
        content = {"format": 1, "source": " ".join(notes), "regime": run["regime"], "values": values}
        (target / "values.json").write_text(json.dumps(content, indent=2) + "\n", encoding="utf-8")


def main(arguments: list[str]) -> None:
    if not arguments or arguments[0].startswith("-") or not set(arguments[1:]) <= set(NAMES):
        sys.exit(__doc__)
    for name in arguments[1:] or NAMES:
        out = Path(arguments[0]) / name
        store(name, out, finished_run(str(ROOT / "scripts" / "spherebench"), out, arguments_for(name)))


if __name__ == "__main__":
    main(sys.argv[1:])
