#!/usr/bin/env python3
"""Runs clang-tidy on source files, several at a time.

Usage: scripts/tidy.py BUILD_DIR FILE...

Most of clang-tidy's time goes to the headers that all files share. So files with the same flags are joined
and checked as one. Joining can raise false alarms, so only what a file shows by itself is reported.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

CONFIG = Path(__file__).resolve().parent.parent / ".clang-tidy"
TIDY = ["clang-tidy", "--quiet", f"--config-file={CONFIG}"]
MOST_FILES = 12
FOR_JOINED_SOURCES = {"-Wno-shadow", "-Wno-subobject-linkage"}


@dataclass
class Group:
    flags: list[str]
    files: list[Path] = field(default_factory=list)
    names: set[str] = field(default_factory=set)


def sources_in(file: Path) -> list[Path]:
    """The file itself, or the sources that CMake has joined in it."""
    if file.parent.name != "Unity":
        return [file]
    return [Path(name) for name in re.findall(r'#include "(.+)"', file.read_text(encoding="utf-8"))]


def read_flags(build: Path) -> dict[Path, list[str]]:
    flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
        words = shlex.split(entry["command"])
        kept = [word for word in words[1:words.index("-o")] if word not in FOR_JOINED_SOURCES]
        flags.update({source.resolve(): kept for source in sources_in(Path(entry["file"]))})
    return flags


def top_level_names(file: Path) -> set[str]:
    """Roughly, the names that the file defines outside classes and functions."""
    pattern = r"^(?!namespace|template|using namespace|TEST_CASE)[\w\[][^(={\n]*?[ *&](\w+) ?[(={]"
    return set(re.findall(pattern, file.read_text(encoding="utf-8"), re.MULTILINE))


def form_groups(files: list[Path], flags: dict[Path, list[str]]) -> list[Group]:
    groups: list[Group] = []
    for file in files:
        names = top_level_names(file)
        fitting = [group for group in groups if group.flags and group.flags == flags.get(file)
                   and len(group.files) < MOST_FILES and not group.names & names]
        group = fitting[0] if fitting else Group(flags.get(file, []))
        if not fitting:
            groups.append(group)
        group.files.append(file)
        group.names |= names
    return sorted(groups, key=lambda group: -len(group.files))


def suspects(group: Group, build: Path) -> list[Path]:
    """The files that the check of the whole group does not clear."""
    if len(group.files) == 1:
        return group.files
    lines = [(file, line) for file in group.files for line in file.read_bytes().splitlines()]
    folders = [f"-iquote{file.parent}" for file in group.files]
    with tempfile.NamedTemporaryFile(dir=build, suffix=".cpp") as joined:
        joined.write(b"\n".join(line for _, line in lines) + b"\n")
        joined.flush()
        result = subprocess.run([*TIDY, joined.name, "--", *group.flags, *folders], capture_output=True,
                                text=True, errors="replace", check=False)
    if result.returncode == 0:
        return []
    places = re.findall(r"^(.+?):(\d+):\d+: error: ", result.stdout, re.MULTILINE)
    in_header = any(name != joined.name for name, _ in places)
    if "clang-diagnostic-error" in result.stdout:  # Two of the files may define the same name.
        half = len(group.files) // 2
        return [file for files in (group.files[:half], group.files[half:])
                for file in suspects(Group(group.flags, files), build)]
    if not places or in_header:
        return group.files
    return sorted({lines[int(number) - 1][0] for _, number in places})


def passes_alone(file: Path, flags: list[str] | None, build: Path) -> bool:
    """For a file that the build does not know, clang-tidy guesses the flags."""
    how = ["--", *flags] if flags else ["-p", str(build)]
    command = [*TIDY, "--extra-arg=-fno-caret-diagnostics", str(file), *how]
    return subprocess.run(command, check=False).returncode == 0


def main(arguments: list[str]) -> int:
    if len(arguments) < 2:
        sys.exit(__doc__)
    build, *files = (Path(argument).resolve() for argument in arguments)
    flags = read_flags(build)
    groups = form_groups(files, flags)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        left = [file for found in pool.map(lambda group: suspects(group, build), groups) for file in found]
        print(f"clang-tidy: {len(files) - len(left)} files pass in groups; {len(left)} go alone", flush=True)
        return 0 if all(list(pool.map(lambda file: passes_alone(file, flags.get(file), build), left))) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
