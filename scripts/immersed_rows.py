#!/usr/bin/env python3
"""Runs ibm in the set-ups of the paper's immersed boundary tables, and stores each row as it finishes.

Usage: scripts/immersed_rows.py PROGRAM WORK_DIR [ROW[=DURATION]]... [-- FLAG...]

The rows go into reference/ours/immersed.json. Without a ROW all are run, cheapest first. A row's start is
run first, and whatever WORK_DIR holds is resumed. A DURATION cuts a row short, and marks it so. The flags,
such as --threads 1, go to every run and must not change its result.
"""

import fcntl
import json
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

from regenerate_reference import ROOT

TARGET = ROOT / "reference/ours/immersed.json"
PAPER = {row["name"]: row for row in
         json.loads((ROOT / "reference/paper/immersed.json").read_text(encoding="utf-8"))["rows"]}


class Row(NamedTuple):
    start: str = ""
    duration: float = 0  # Until it has settled, if zero.
    flags: str = ""


# So near the onset, the paper's 0.5% above the nominal G adds 30% to the amplitude.
CC_GALILEO = f"--galileo {PAPER['CC-48']['galileo']}"
ROWS = {
    "AC-15": Row(), "AC-18": Row("AC-15"), "AC-24": Row("AC-18"), "BC-15": Row(), "BC-15h": Row("BC-15"),
    "BC-18": Row("BC-15"), "BC-18h": Row("BC-18"), "BC-24": Row("BC-18"), "BC-24h": Row("BC-24"),
    # The push would take longer to die than the run takes to settle.
    "AC-36": Row("AC-24", 30, "--set kick=0"),
    "BC-36": Row("BC-24", 50), "DC-36": Row("D-box", 250), "CC-48": Row("C-box", 150, CC_GALILEO),
}
SPECTRAL_STARTS = {"C-box": f"C --set domain=box {CC_GALILEO}", "D-box": "D --set domain=box --duration 150"}


def command_of(name: str, duration: float) -> list[str]:
    if name in SPECTRAL_STARTS:
        return ["run", *SPECTRAL_STARTS[name].split(), "--out", name]
    row, start = PAPER[name], ROWS[name].start
    return ["run", name[0], "--solver", "ibm", "--resolution", str(row["resolution"]),
            *(["--set", f"cfl={row['cfl']}"] if name.endswith("h") else []),
            *ROWS[name].flags.split(), *(["--start-from", f"{start}/{start}"] if start else []),
            *(["--duration", f"{duration:g}"] if duration else []), "--out", name]


def finish(program: str, work: Path, name: str, duration: float, flags: list[str]) -> dict[str, Any]:
    start = ROWS[name].start if name in ROWS else ""
    if start and not (work / start / "report.json").exists():
        finish(program, work, start, 0, flags)
    status = subprocess.run([program, *command_of(name, duration), "--resume", *flags], cwd=work,
                            check=False, stdout=subprocess.DEVNULL).returncode
    report = work / name / "report.json"
    run: dict[str, Any] = json.loads(report.read_text(encoding="utf-8"))["runs"][0] if report.exists() else {}
    if status == 2 or run.get("verdict", "error") == "error":
        sys.exit(f"{work / name}: the run did not finish, so it was not stored. Repeat the command to go on.")
    return run


def row_of(name: str, run: dict[str, Any], duration: float, commit: str) -> dict[str, Any]:
    paper = PAPER[name]

    def tabulated(values: dict[str, float | None]) -> dict[str, float]:
        return {key: round(value, 5) for key in paper["values"] if (value := values.get(key)) is not None}

    row = {"name": name, "case": paper["case"], "resolution": run["resolution"], "cfl": paper["cfl"],
           "galileo": run["galileo"], "values": tabulated(run["measured"]),
           "errors": tabulated({check["quantity"]: check["error"] for check in run["checks"]}),
           "uncertainty": tabulated(run["uncertainty"]), "regime": run["regime"], "verdict": run["verdict"],
           "window": [round(time, 1) for time in run["windows"][0]],
           "processor_seconds": round(run["cost"]["processor_seconds"]),
           "command": " ".join(["spherebench", *command_of(name, duration)]), "commit": commit}
    if duration < ROWS[name].duration:
        row["planned_duration"] = ROWS[name].duration
    return row


def store(row: dict[str, Any]) -> None:
    """Under a lock, since several of these scripts may run side by side."""
    with TARGET.open("a+", encoding="utf-8") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        file.seek(0)
        rows = {old["name"]: old for old in json.loads(file.read() or '{"rows": []}')["rows"]}
        rows[row["name"]] = row
        content = {"format": 1,
                   "source": "Computed by spherebench's immersed boundary solver, with "
                             "scripts/immersed_rows.py.",
                   "rows": [rows[name] for name in PAPER if name in rows]}
        file.truncate(0)
        file.write(json.dumps(content, indent=2) + "\n")


def main(arguments: list[str]) -> None:
    split = arguments.index("--") if "--" in arguments else len(arguments)
    wanted = [word.partition("=") for word in arguments[2:split] or ROWS]
    program = shutil.which(arguments[0]) if split >= 2 else None
    if program is None or not all(name in ROWS for name, _, _ in wanted):
        sys.exit(f"{__doc__}\nThe rows are {', '.join(ROWS)}.")
    program, work = str(Path(program).absolute()), Path(arguments[1])
    work.mkdir(parents=True, exist_ok=True)
    version = subprocess.run([program, "--version"], check=True, capture_output=True, text=True).stdout
    for name, _, given in wanted:
        duration = float(given) if given else ROWS[name].duration
        run = finish(program, work, name, duration, arguments[split + 1:])
        store(row_of(name, run, duration, version.split()[-1].rstrip(")")))


if __name__ == "__main__":
    main(sys.argv[1:])
