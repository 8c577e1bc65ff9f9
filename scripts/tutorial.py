#!/usr/bin/env python3
"""Runs the commands that a page shows, and compares their output with the page's.

Usage: scripts/tutorial.py [--update] PAGE...

A block marked `console` holds commands after "$ ", each followed by its standard output. A line "..." stands
for any lines, and "..." at the end of a line for the rest of it. A page's commands run in one shell, in an
empty folder, with the first `spherebench` on PATH. --update rewrites the outputs that differ.
"""

import math
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(r"^```console\n(.*?)^```$", re.MULTILINE | re.DOTALL)
STEP = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
NUMBER = re.compile(r"([-+]?\d+\.\d+)")
END = "\f"


def outputs_of(commands: list[str]) -> list[str]:
    program = shutil.which("spherebench")
    if program is None:
        sys.exit("There is no spherebench on PATH. Build it, and add build/bin to PATH.")
    # The mark after each output must leave the exit status for an `echo $?` that follows.
    script = "".join(f"{command}\nstatus=$?; printf '{END}'; (exit $status)\n" for command in commands)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "examples").symlink_to(ROOT / "examples")
        Path(folder, "scripts").mkdir()
        # The real script would build the program again.
        Path(folder, "scripts/spherebench").symlink_to(Path(program).absolute())
        shell = subprocess.run(["bash", "-c", script], cwd=folder, stdout=subprocess.PIPE, encoding="utf-8",
                               check=False)
    return shell.stdout.split(END)[:-1]


def is_same_line(shown: str, found: str) -> bool:
    """Processors round differently, so the last digit of a number may differ."""
    if shown.endswith(" ..."):
        shown = shown.removesuffix(" ...")
        found = found[:len(shown)]
    ours, theirs = NUMBER.split(shown.rstrip()), NUMBER.split(found.rstrip())
    return ours[::2] == theirs[::2] and all(
        math.isclose(float(a), float(b), abs_tol=1.5 * 10 ** -len(a.partition(".")[2]))
        for a, b in zip(ours[1::2], theirs[1::2]))


def matches(shown: list[str], found: list[str]) -> bool:
    if not shown:
        return not found
    if shown[0].strip() == "...":
        return any(matches(shown[1:], found[start:]) for start in range(len(found) + 1))
    return bool(found) and is_same_line(shown[0], found[0]) and matches(shown[1:], found[1:])


def check_page(page: Path, update: bool) -> bool:
    text = page.read_text("utf-8")
    steps = [step for block in BLOCK.finditer(text) for step in STEP.finditer(text, *block.span(1))]
    outputs = outputs_of([step[1] for step in steps])
    if not steps or len(outputs) != len(steps):
        sys.exit(f"{page}: {len(outputs)} of its {len(steps)} commands ran to their end.")
    wrong = [(step, output) for step, output in zip(steps, outputs)
             if not matches(step[2].splitlines(), output.splitlines())]
    for step, output in wrong:
        print(f"{page}: the output of this command is not the page's.\n$ {step[1]}\n{output}")
    if update:
        for step, output in reversed(wrong):
            text = text[:step.start(2)] + output + text[step.end(2):]
        page.write_text(text, "utf-8")
    return update or not wrong


def main(arguments: list[str]) -> int:
    pages = [Path(word) for word in arguments if word != "--update"]
    if not pages:
        sys.exit(__doc__)
    return 0 if all([check_page(page, "--update" in arguments) for page in pages]) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
