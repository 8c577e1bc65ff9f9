#!/usr/bin/env python3
"""Meshes a fixed sphere, and runs simpleFoam on it. spherebench reads OpenFOAM's own files.

Usage: solver.py [--validate] request.json

The case is in the units of the request: the diameter, the stream's speed and the density are 1.
"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any, NoReturn

from mesh import block_mesh

# Past it the wake loses its symmetry, which this set-up does not perturb.
MOST_REYNOLDS = 210
STREAM = "uniform (0 0 1)"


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


def case_files(request: dict[str, Any]) -> dict[str, str]:
    cells = int(request["resolution"])
    # The history's time counts iterations. More cells need more of them.
    iterations = max(round(request["duration"]), 60 + 6 * cells)
    return {
        "system/blockMeshDict": block_mesh(cells),
        "system/controlDict": f"""application simpleFoam; startFrom startTime; startTime 0; stopAt endTime;
            endTime {iterations}; deltaT 1; writeControl timeStep; writeInterval {iterations};
            writeFormat binary; writePrecision 9;
            functions {{ forces {{ type forces; libs ("libforces.so"); patches (sphere);
                                   rho rhoInf; rhoInf 1; CofR (0 0 0); }} }}""",
        "system/fvSchemes": """ddtSchemes { default steadyState; } gradSchemes { default Gauss linear; }
            divSchemes { default Gauss linear; div(phi,U) bounded Gauss linearUpwind grad(U); }
            laplacianSchemes { default Gauss linear corrected; } interpolationSchemes { default linear; }
            snGradSchemes { default corrected; }""",
        "system/fvSolution": """solvers { p { solver GAMG; smoother GaussSeidel; tolerance 1e-8; relTol 0.1; }
            U { solver smoothSolver; smoother symGaussSeidel; tolerance 1e-9; relTol 0.1; } }
            SIMPLE { consistent yes; } relaxationFactors { equations { U 0.9; } }""",
        "constant/transportProperties": f"transportModel Newtonian; nu {1 / request['reynolds']};",
        "constant/turbulenceProperties": "simulationType laminar;",
        "0/U": f"""dimensions [0 1 -1 0 0 0 0]; internalField {STREAM};
            boundaryField {{ sphere {{ type noSlip; }}
            far {{ type freestreamVelocity; freestreamValue {STREAM}; value {STREAM}; }} }}""",
        "0/p": """dimensions [0 2 -2 0 0 0 0]; internalField uniform 0;
            boundaryField { sphere { type zeroGradient; }
            far { type freestreamPressure; freestreamValue uniform 0; value uniform 0; } }""",
    }


def write_case(case: Path, files: dict[str, str]) -> None:
    for name, text in files.items():
        file = case / name
        kind = {"U": "volVectorField", "p": "volScalarField"}.get(file.name, "dictionary")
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
    if not 0 < request.get("reynolds", 0) <= MOST_REYNOLDS:
        refuse(f"this set-up is for a steady, fixed sphere. Run fixed-100, or fixed up to Re {MOST_REYNOLDS}")
    if arguments[0] == "--validate":
        environment()
        return
    case = Path(arguments[-1]).parent / "case"
    write_case(case, case_files(request))
    run(case, "blockMesh")
    run(case, "simpleFoam")


if __name__ == "__main__":
    main(sys.argv[1:])
