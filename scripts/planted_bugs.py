#!/usr/bin/env python3
"""Runs ibm with each planted bug, and prints a Markdown table of the checks that catch it.

Runs that WORK_DIR holds already are judged again, and not computed again. Exits with 1 if the solver without
a bug does not pass, since the table then proves nothing.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

MOST_NAMES = 3


@dataclass(frozen=True)
class Bug:
    name: str
    steady_flow: str  # "same" as the clean solver's, or "other"
    description: str


@dataclass(frozen=True)
class Trial:
    name: str
    case: str
    duration: int
    # If not zero, a bug with the same steady flow continues the clean run for this long, which saves time.
    continuation: int = 0
    flags: tuple[str, ...] = ()


CASE_A = Trial("A", "A", 70, continuation=25)
CASE_B = Trial("B", "B", 340, continuation=50)
RELEASE = Trial("release", "release", 20, flags=("--set", "width=6"))
FIXED = Trial("fixed-100", "fixed-100", 30, continuation=15, flags=("--set", "width=6"))
SHORT = Trial("short", "B", 10, flags=("--set", "kick=0.3"))


@dataclass(frozen=True)
class Outcome:
    verdict: str
    failed: tuple[str, ...] = ()

    def __str__(self) -> str:
        more = f" and {len(self.failed) - MOST_NAMES} more" if len(self.failed) > MOST_NAMES else ""
        return ", ".join(f"`{name}`" for name in self.failed[:MOST_NAMES]) + more or self.verdict


@dataclass(frozen=True)
class Bench:
    program: Path
    solver: Path
    work: Path
    clean: Bug

    def call(self, *words: str | Path, allowed: tuple[int, ...] = (0, 1, 3, 4)) -> str:
        result = subprocess.run([self.program, *words], capture_output=True, encoding="utf-8", check=False)
        if result.returncode not in allowed:
            sys.exit(f"spherebench {words[0]} ended with status {result.returncode}:\n{result.stderr}")
        return result.stdout

    def run(self, bug: Bug, trial: Trial) -> Path:
        """The run's own folder. One that was interrupted is computed again."""
        out = self.work / bug.name / trial.name
        if not (out / "report.json").exists():
            command = [str(self.solver), bug.name]
            duration = trial.duration
            if bug != self.clean and bug.steady_flow == "same" and trial.continuation:
                command.append(str(self.run(self.clean, trial) / "checkpoint.h5"))
                duration += trial.continuation
            print(f"{bug.name}: running {trial.name}", file=sys.stderr)
            unfinished = out.with_suffix(".unfinished")
            shutil.rmtree(unfinished, ignore_errors=True)
            manifest = out.with_suffix(".json")
            manifest.parent.mkdir(parents=True, exist_ok=True)
            manifest.write_text(json.dumps({"name": "planted", "command": [*command, "{request}"]}), "utf-8")
            self.call("run", trial.case, "--solver", manifest, "--resolution", "12", "--set", "scheme=sharp",
                      "--duration", str(duration), *trial.flags, "--threads", "1", "--out", unfinished)
            unfinished.rename(out)
        return next(out.glob("*/request.json")).parent

    def judge(self, bug: Bug, trial: Trial, *flags: str | Path) -> Outcome:
        folder = self.run(bug, trial)
        if json.loads((folder.parent / "report.json").read_text(encoding="utf-8"))["verdict"] == "error":
            log = (folder / "solver.log").read_text(encoding="utf-8")
            if "diverged" not in log:
                sys.exit(f"{folder}: the solver broke down, and not by its bug:\n{log}")
            return Outcome("diverges")
        with tempfile.TemporaryDirectory() as out:
            report = json.loads(self.call("check", folder, "--case", trial.case, "--name", folder.name,
                                          "--tolerance", "paper", "--json", "--out", out, *flags))
        failed = [check["quantity"] for check in report["runs"][0]["checks"] if check["status"] == "fail"]
        return Outcome(report["verdict"], tuple(failed))


def print_table(bench: Bench, bugs: list[Bug]) -> int:
    baseline = bench.work / "baseline.json"
    bench.call("bless", bench.run(bench.clean, SHORT).parent, "--to", baseline, allowed=(0,))
    print("| bug | what is wrong | release | fixed-100 | A | B | short baseline |\n" + "| --- " * 7 + "|")
    missed = []
    for bug in [bench.clean, *bugs]:
        release, fixed = bench.judge(bug, RELEASE), bench.judge(bug, FIXED)
        first = bench.judge(bug, CASE_A)
        second = bench.judge(bug, CASE_B) if first.verdict == "pass" else Outcome("not run")
        gate = bench.judge(bug, SHORT, "--baseline", baseline).verdict
        print(f"| `{bug.name}` | {bug.description} | {release} | {fixed} | {first} | {second} | {gate} |",
              flush=True)
        if bug == bench.clean and {release.verdict, fixed.verdict, second.verdict, gate} != {"pass"}:
            print("The solver does not pass without a bug, so a table would prove nothing.", file=sys.stderr)
            return 1
        if bug != bench.clean and {release.verdict, fixed.verdict, second.verdict} == {"pass"}:
            missed.append(f"`{bug.name}`")
    print(f"\nThese pass all four cases: {', '.join(missed) or 'none'}.")
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/planted-bugs", description=__doc__)
    parser.add_argument("--program", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--solver", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("work", type=Path, metavar="WORK_DIR")
    parser.add_argument("bugs", nargs="*", metavar="BUG", help="all unless some are named")
    arguments = parser.parse_args()
    solver = arguments.solver.resolve()
    listing = subprocess.run([solver, "--list"], capture_output=True, encoding="utf-8", check=True).stdout
    clean, *bugs = (Bug(*line.split("\t")) for line in listing.splitlines())
    names = [bug.name for bug in bugs]
    if unknown := set(arguments.bugs) - {clean.name, *names}:
        parser.error(f"no bug is named {', '.join(sorted(unknown))}. Choose from {', '.join(names)}")
    bench = Bench(arguments.program.resolve(), solver, arguments.work.resolve(), clean)
    return print_table(bench, [bug for bug in bugs if bug.name in (arguments.bugs or names)])


if __name__ == "__main__":
    sys.exit(main())
