#!/usr/bin/env python3
"""Runs ibm with each planted bug, and prints Markdown tables of the checks that catch it and of
what the report said.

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
    # What the diagnosis needs to know. The verdict is still by the case's own reference.
    judging: tuple[str, ...] = ()


CASE_A = Trial("A", "A", 70, continuation=25)
CASE_B = Trial("B", "B", 340, continuation=50)
RELEASE = Trial("release", "release", 20, flags=("--set", "width=6"))
TORQUE = Trial("torque", "torque", 20, flags=("--set", "width=6"),
               judging=("--domain", "box:6,21.34,10.66", "--reference", "unbounded", "--resolution", "12"))
FIXED = Trial("fixed-100", "fixed-100", 30, continuation=15, flags=("--set", "width=6"))
SHORT = Trial("short", "B", 10, flags=("--set", "kick=0.3"))
TRIALS = [TORQUE, RELEASE, FIXED, CASE_A, CASE_B, SHORT]


@dataclass(frozen=True)
class Outcome:
    verdict: str
    failed: tuple[str, ...] = ()
    said: str = ""  # Of a run that fails: its diagnosis, or else the usual cause of its first failed check.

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
            manifest.write_text(json.dumps({"name": "planted", "command": [*command, "{request}"],
                                            "provides": ["history", "field", "torque"]}), "utf-8")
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
            return Outcome("diverges", said="The solution diverged.")
        with tempfile.TemporaryDirectory() as out:
            report = json.loads(self.call("check", folder, "--case", trial.case, "--name", folder.name,
                                          "--tolerance", "paper", "--json", "--out", out,
                                          *trial.judging, *flags))
        run = report["runs"][0]
        failed = [check for check in run["checks"] if check["status"] == "fail"]
        said = failed[0]["cause"] if failed else ""
        if any(check["quantity"] in run["diagnosis"]["explains"] for check in failed):
            said = run["diagnosis"]["sentence"]
        return Outcome(report["verdict"], tuple(check["quantity"] for check in failed), said)


def try_bug(bench: Bench, bug: Bug, trials: list[Trial]) -> dict[Trial, Outcome]:
    outcomes: dict[Trial, Outcome] = {}
    for trial in trials:
        if trial == CASE_B and outcomes.get(CASE_A, Outcome("pass")).verdict != "pass":
            outcomes[trial] = Outcome("not run")
        elif trial == SHORT:
            baseline = bench.work / "baseline.json"
            if bug == bench.clean:
                bench.call("bless", bench.run(bug, SHORT).parent, "--to", baseline, allowed=(0,))
            outcomes[trial] = Outcome(bench.judge(bug, SHORT, "--baseline", baseline).verdict)
        else:
            outcomes[trial] = bench.judge(bug, trial)
    return outcomes


def print_tables(bench: Bench, bugs: list[Bug], trials: list[Trial]) -> int:
    headings = ["short baseline" if trial == SHORT else trial.name for trial in trials]
    print(f"| bug | what is wrong | {' | '.join(headings)} |\n" + "| --- " * (len(trials) + 2) + "|")
    said, missed = [], []
    for bug in [bench.clean, *bugs]:
        outcomes = try_bug(bench, bug, trials)
        print(f"| `{bug.name}` | {bug.description} | {' | '.join(map(str, outcomes.values()))} |", flush=True)
        if bug == bench.clean and any(outcome.verdict != "pass" for outcome in outcomes.values()):
            print("The solver does not pass without a bug, so a table would prove nothing.", file=sys.stderr)
            return 1
        caught = [trial for trial in trials if trial != SHORT and outcomes[trial].said]
        if caught:
            said.append(f"| `{bug.name}` | {caught[0].name} | {outcomes[caught[0]].said} |")
        elif bug != bench.clean:
            missed.append(f"`{bug.name}`")
    print("\n| bug | case | what the report said |\n| --- | --- | --- |", *said, sep="\n")
    print(f"\nNo case fails these: {', '.join(missed) or 'none'}.")
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/planted-bugs", description=__doc__)
    parser.add_argument("--program", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--solver", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("work", type=Path, metavar="WORK_DIR")
    parser.add_argument("bugs", nargs="*", metavar="BUG", help="all unless some are named")
    parser.add_argument("--column", action="append", choices=[trial.name for trial in TRIALS],
                        help="only this column; may be repeated")
    arguments = parser.parse_intermixed_args()
    solver = arguments.solver.resolve()
    listing = subprocess.run([solver, "--list"], capture_output=True, encoding="utf-8", check=True).stdout
    clean, *bugs = (Bug(*line.split("\t")) for line in listing.splitlines())
    names = [bug.name for bug in bugs]
    if unknown := set(arguments.bugs) - {clean.name, *names}:
        parser.error(f"no bug is named {', '.join(sorted(unknown))}. Choose from {', '.join(names)}")
    bench = Bench(arguments.program.resolve(), solver, arguments.work.resolve(), clean)
    trials = [trial for trial in TRIALS if not arguments.column or trial.name in arguments.column]
    return print_tables(bench, [bug for bug in bugs if bug.name in (arguments.bugs or names)], trials)


if __name__ == "__main__":
    sys.exit(main())
