#!/usr/bin/env python3
"""Writes an OpenFOAM case for the request, meshes it and runs it. spherebench reads OpenFOAM's own files.

Usage: solver.py [--validate] request.json
"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

import falling
import fixed

FIELD_CLASSES = {"U": "volVectorField", "p": "volScalarField", "pointDisplacement": "pointVectorField"}


def refuse(message: str) -> NoReturn:
    print(message, file=sys.stderr)
    sys.exit(2)


def environment() -> dict[str, str]:
    """Debian and conda-forge put the programs on PATH, and may leave OpenFOAM's own variables unset."""
    program = shutil.which("simpleFoam")
    if program is None:
        refuse("simpleFoam is not on PATH. Load OpenFOAM, or install Debian's or conda-forge's openfoam")
    prefix = Path(program).parent.parent
    homes = [home for home in (prefix / "share/openfoam", prefix) if (home / "etc/controlDict").exists()]
    return {**({"WM_PROJECT_DIR": str(homes[0])} if homes else {}), **os.environ}


def write_case(case: Path, files: dict[str, str]) -> None:
    for name, text in files.items():
        file = case / name
        kind = FIELD_CLASSES.get(file.name, "dictionary")
        file.parent.mkdir(parents=True, exist_ok=True)
        header = f"FoamFile {{ version 2.0; format ascii; class {kind}; object {file.name}; }}"
        file.write_text(f"{header}\n{text}\n")
    (case / "case.foam").touch()


def run(case: Path, *command: str) -> None:
    variables = {**environment(), "PWD": str(case.resolve())}
    status = subprocess.run(command, cwd=case, env=variables, check=False).returncode
    if status != 0:
        sys.exit(f"{command[0]} ended with status {status}")


def main(arguments: list[str]) -> None:
    if not arguments:
        refuse(str(__doc__))
    request = json.loads(Path(arguments[-1]).read_text(encoding="utf-8"))
    set_up = fixed if request.get("reynolds") else falling
    if objection := set_up.objection(request):
        refuse(objection)
    if arguments[0] == "--validate":
        environment()
        return
    case = Path(arguments[-1]).parent / "case"
    write_case(case, set_up.case_files(request))
    run(case, "blockMesh")
    run(case, set_up.PROGRAM)


if __name__ == "__main__":
    main(sys.argv[1:])
