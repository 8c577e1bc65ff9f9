#!/usr/bin/python3
"""Runs OpenFOAM's simpleFoam on case A's sphere, held in a stream, on a graded body-fitted mesh.

Usage: simple_foam.py FOLDER ACROSS RADIAL ITERATIONS

The mesh is six blocks of ACROSS x ACROSS x RADIAL cells, out to a radius of 10. OpenFOAM's environment must be set.
"""

import itertools
import math
import subprocess
import sys
from pathlib import Path

SPEED = 1.289
VISCOSITY = 1 / 144
# The faces of a cube whose corner n is at the bits of n, each anticlockwise from outside.
FACES = ((0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5))


def block_mesh(across: int, radial: int) -> str:
    def listed(corners: tuple[int, ...], shift: int) -> str:
        return " ".join(str(corner + shift) for corner in corners)

    shells = (("inner", 0.5, 0), ("outer", 10.0, 8))
    geometry = vertices = edges = faces = ""
    for name, radius, shift in shells:
        geometry += f"{name} {{ type sphere; origin (0 0 0); centre (0 0 0); radius {radius}; }}\n"
        half = radius / math.sqrt(3)
        for z, y, x in itertools.product((-half, half), repeat=3):
            vertices += f"({x} {y} {z})\n"
        for a, b in itertools.combinations(range(8), 2):
            edges += f"project {a + shift} {b + shift} ({name})\n" if a ^ b in (1, 2, 4) else ""
        faces += "".join(f"project ({listed(face, shift)}) {name}\n" for face in FACES)
    blocks = "".join(f"hex ({listed(face, 0)} {listed(face, 8)}) ({across} {across} {radial}) "
                     "simpleGrading (1 1 200)\n" for face in FACES)
    wall, far = ("".join(f"({listed(face, shift)})" for face in FACES) for shift in (0, 8))
    return (f"geometry {{{geometry}}} vertices ({vertices}); blocks ({blocks}); edges ({edges}); faces ({faces});\n"
            f"boundary (sphere {{ type wall; faces ({wall}); }} far {{ type patch; faces ({far}); }});")


def write_files(case: Path, files: dict[str, str]) -> None:
    for name, text in files.items():
        file = case / name
        kind = {"U": "volVectorField", "p": "volScalarField"}.get(file.name, "dictionary")
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(f"FoamFile {{ version 2.0; format ascii; class {kind}; object {file.name}; }}\n{text}\n")


def run(case: Path, command: str) -> None:
    with (case / f"log.{command.split()[0]}").open("w") as log:
        subprocess.run(command.split(), cwd=case, stdout=log, check=True)


def main() -> None:
    folder = Path(sys.argv[1])
    across, radial, iterations = map(int, sys.argv[2:])
    stream = f"uniform (0 0 {SPEED})"
    files = {
        "system/blockMeshDict": block_mesh(across, radial),
        "system/controlDict": f"""application simpleFoam; startFrom startTime; startTime 0; stopAt endTime;
            endTime {iterations}; deltaT 1; writeControl timeStep; writeInterval {iterations};
            writeFormat ascii; writeCompression off; writePrecision 7;""",
        "system/fvSchemes": """ddtSchemes { default steadyState; } gradSchemes { default Gauss linear; }
            divSchemes { default Gauss linear; div(phi,U) bounded Gauss linearUpwind grad(U); }
            laplacianSchemes { default Gauss linear corrected; } interpolationSchemes { default linear; }
            snGradSchemes { default corrected; }""",
        "system/fvSolution": """solvers { p { solver GAMG; smoother GaussSeidel; tolerance 1e-8; relTol 0.1; }
            U { solver smoothSolver; smoother symGaussSeidel; tolerance 1e-9; relTol 0.1; } }
            SIMPLE { consistent yes; } relaxationFactors { equations { U 0.9; } }""",
        "system/decomposeParDict": "numberOfSubdomains 2; method simple; simpleCoeffs { n (1 1 2); delta 0.001; }",
        "constant/transportProperties": f"transportModel Newtonian; nu {VISCOSITY};",
        "constant/turbulenceProperties": "simulationType laminar;",
        "0/U": f"""dimensions [0 1 -1 0 0 0 0]; internalField {stream}; boundaryField {{ sphere {{ type noSlip; }}
            far {{ type freestreamVelocity; freestreamValue {stream}; value {stream}; }} }}""",
        "0/p": """dimensions [0 2 -2 0 0 0 0]; internalField uniform 0; boundaryField { sphere { type zeroGradient; }
            far { type freestreamPressure; freestreamValue uniform 0; value uniform 0; } }""",
    }
    write_files(folder, files)
    for command in ("blockMesh", "simpleFoam", "foamToVTK -latestTime"):
        run(folder, command)


if __name__ == "__main__":
    main()
