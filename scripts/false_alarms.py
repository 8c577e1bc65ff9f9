#!/usr/bin/env python3
"""Cuts real records of chaos into separate stretches of the shortest length allowed, and judges each.

Usage: scripts/false_alarms.py PROGRAM HISTORY.csv...

Prints how many pass, and the range of each checked quantity. Exits with 1 unless all do.
"""

import json
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

START_UP = 100
LENGTH = 500


def stretches(history: Path) -> Iterator[tuple[float, str]]:
    header, *lines = history.read_text(encoding="utf-8").splitlines(keepends=True)
    rows = [(float(line.split(",")[0]), line) for line in lines if line.endswith("\n")]
    start = rows[0][0] + START_UP
    while start + LENGTH <= rows[-1][0]:
        yield start, header + "".join(line for time, line in rows if start <= time <= start + LENGTH)
        start += LENGTH


def main(arguments: list[str]) -> int:
    if len(arguments) < 2:
        sys.exit(__doc__)
    program, *histories = arguments
    verdicts = []
    values: dict[str, list[float]] = defaultdict(list)
    for history in histories:
        for start, text in stretches(Path(history)):
            with tempfile.TemporaryDirectory() as out:
                result = subprocess.run([program, "check", "-", "--case", "D", "--json", "--out", out],
                                        input=text, capture_output=True, text=True, check=False)
            run = json.loads(result.stdout)["runs"][0]
            failed = [check["quantity"] for check in run["checks"] if check["status"] == "fail"]
            print(f"{history}, from t = {start:g}: {run['verdict']}", *failed)
            verdicts.append(run["verdict"])
            for check in run["checks"]:
                if isinstance(check["value"], (int, float)):
                    values[check["quantity"]].append(check["value"])
    print(f"\n{verdicts.count('pass')} of {len(verdicts)} pass\n")
    for name, found in values.items():
        print(f"{name:16} {min(found):9.3g} to {max(found):.3g}")
    return 0 if verdicts and set(verdicts) == {"pass"} else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
