"""Finds the program, and calls it."""
from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
from collections import deque
from pathlib import Path
from typing import NamedTuple

from ._errors import InputError, ProgramError


def _places_near_origin() -> list[Path]:
    package = Path(__file__).resolve().parent
    note = package / "origin"
    origin = Path(os.fsdecode(note.read_bytes())) if note.exists() else package.parent
    if origin.parts[-3:] == ("share", "spherebench", "python"):
        return [origin.parents[2] / "bin/spherebench"]
    if (origin.parent / "scripts/spherebench").exists():
        return [Path(os.environ.get("SPHEREBENCH_BUILD_DIR") or origin.parent / "build", "bin/spherebench")]
    return []


def find_program() -> Path:
    """The program that judges.

    It is SPHEREBENCH_PROGRAM if that is set; else the one of the checkout or installed tree that this package
    came from; else the one on PATH.
    """
    chosen = os.environ.get("SPHEREBENCH_PROGRAM")
    places = [chosen] if chosen else [*map(str, _places_near_origin()), "spherebench"]
    for place in places:
        found = shutil.which(place)
        if found:
            return Path(found).absolute()
    raise ProgramError(f"found no program {' or '.join(map(repr, places))}. Build it with "
                       "`scripts/spherebench list` or install it, or set SPHEREBENCH_PROGRAM to its path")


class Outcome(NamedTuple):
    status: int
    output: str
    #: The end of what went to stderr.
    messages: str


def call(words: list[str], progress: bool) -> Outcome:
    """With `progress`, the program's messages go to sys.stderr as they come, so that a notebook has them."""
    for word in words:
        if "\0" in word:
            raise InputError(f"{word!r} holds a zero byte, which no path or option can. Remove it")
    program = find_program()
    messages: deque[str] = deque(maxlen=50)
    with tempfile.TemporaryFile() as output:
        try:
            process = subprocess.Popen([str(program), *words], stdin=subprocess.DEVNULL, stdout=output,
                                       stderr=subprocess.PIPE, encoding="utf-8", errors="replace")
        except OSError as error:
            raise ProgramError(f"{program} cannot be started: {error.strerror}") from error
        with process:
            try:
                for line in process.stderr or ():
                    messages.append(line)
                    if progress:
                        print(line, end="", file=sys.stderr, flush=True)
            except BaseException:
                # The program then stops its solvers, which leave their checkpoints.
                process.terminate()
                process.communicate()
                raise
        output.seek(0)
        return Outcome(process.returncode, output.read().decode(errors="replace"), "".join(messages).strip())
