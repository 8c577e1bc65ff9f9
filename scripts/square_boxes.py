#!/usr/bin/env python3
"""Measures how well a free-slip cylinder stands for a periodic square box of the same area.

Usage: scripts/square_boxes.py PROGRAM WORK_DIR [CELLS]

ibm computes a fixed sphere in boxes of several widths, and each result is divided by the reference in that
box's cylinder. The grid's own error is nearly the same at every width, so what the quotient differs by from
that of the widest box is the error of the cylinder. Runs that WORK_DIR holds already are not computed again.
"""

import sys
from pathlib import Path

from regenerate_reference import finished_run

WIDTHS = (6, 4, 3)
# A viscous flow settles sooner.
DURATIONS = {2: 12, 20: 16, 100: 30}


def main(arguments: list[str]) -> None:
    if len(arguments) not in (2, 3):
        sys.exit(__doc__)
    program, work, cells = (*arguments, "12")[:3]
    print("   Re  width  quantity  ibm/reference - 1  from the widest")
    for reynolds, duration in DURATIONS.items():
        widest: dict[str, float] = {}
        for width in WIDTHS:
            run = finished_run(program, Path(work) / f"{reynolds}-{width}-{cells}", [
                "run", "fixed", "--reynolds", str(reynolds), "--domain", f"box:{width},3,6",
                "--solver", "ibm", "--set", "scheme=sharp", "--resolution", cells,
                "--duration", str(duration)], must_settle=False)
            for name in ("C_D", "L_r"):
                if run["reference_values"][name] > 0.1:
                    quotient = run["measured"][name] / run["reference_values"][name]
                    change = quotient / widest.setdefault(name, quotient) - 1
                    print(f"{reynolds:5} {width:6}  {name:8} {quotient - 1:+18.2%} {change:+16.2%}",
                          flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
