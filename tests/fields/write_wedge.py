"""Runs simpleFoam on a wedge around a fixed sphere at Re = 100, with the stream along x.

Usage: write_wedge.py FOLDER

The solution is written at iteration 300. At iteration 310, a function object writes a folder without U.
"""

import math
import os
import shutil
import sys
from pathlib import Path

from write_foam import run, write_files

HALF_ANGLE = math.radians(2.5)


def block_mesh() -> str:
    def point(radius: float, degrees: float, side: int) -> str:
        away = radius * math.sin(math.radians(degrees)) if degrees % 180 else 0
        return (f"({radius * math.cos(math.radians(degrees))} {away * math.cos(HALF_ANGLE)} "
                f"{side * away * math.sin(HALF_ANGLE)})")

    radii = (0.5, 30)
    places = ((0, 0), (180, 0), (90, -1), (90, 1))
    vertices = "".join(point(radius, *place) for radius in radii for place in places)
    arcs = "".join(f"arc {4 * ring + end} {4 * ring + top} {point(radius, 45 + 90 * end, 2 * top - 5)}"
                   for ring, radius in enumerate(radii) for end in (0, 1) for top in (2, 3))
    return f"""vertices ({vertices}); edges ({arcs}); mergeType points;
        blocks (hex (0 4 6 2 0 4 7 3) (48 24 1) simpleGrading (300 1 1)
                hex (2 6 5 1 3 7 5 1) (48 24 1) simpleGrading (300 1 1));
        boundary (sphere {{ type wall; faces ((0 2 3 0) (2 1 1 3)); }}
                  far {{ type patch; faces ((4 7 6 4) (6 7 5 5)); }}
                  back {{ type wedge; faces ((0 2 6 4) (2 1 5 6)); }}
                  front {{ type wedge; faces ((0 4 7 3) (3 7 5 1)); }});"""


def main() -> None:
    os.chdir(sys.argv[1])
    case = Path("wedge")
    sides = "back { type wedge; } front { type wedge; }"
    write_files(case, {
        "system/blockMeshDict": block_mesh(),
        "system/controlDict": """startFrom startTime; startTime 0; stopAt endTime; endTime 310; deltaT 1;
            writeControl timeStep; writeInterval 300; writeFormat ascii; writePrecision 6;
            functions { pressure { type writeObjects; libs ("libutilityFunctionObjects.so"); objects (p);
                                   writeControl timeStep; writeInterval 310; } }""",
        "system/fvSchemes": """ddtSchemes { default steadyState; } gradSchemes { default Gauss linear; }
            divSchemes { default Gauss linear; div(phi,U) bounded Gauss linearUpwind grad(U); }
            laplacianSchemes { default Gauss linear corrected; } interpolationSchemes { default linear; }
            snGradSchemes { default corrected; }""",
        "system/fvSolution": """solvers { p { solver GAMG; smoother GaussSeidel; tolerance 1e-8; relTol 0.1; }
            U { solver smoothSolver; smoother symGaussSeidel; tolerance 1e-9; relTol 0.1; } }
            SIMPLE { consistent yes; } relaxationFactors { equations { U 0.9; } }""",
        "constant/transportProperties": "transportModel Newtonian; nu 0.01;",
        "constant/turbulenceProperties": "simulationType laminar;",
        "0/U": f"""dimensions [0 1 -1 0 0 0 0]; internalField uniform (1 0 0);
            boundaryField {{ sphere {{ type noSlip; }} {sides}
            far {{ type freestreamVelocity; freestreamValue uniform (1 0 0); value uniform (1 0 0); }} }}""",
        "0/p": f"""dimensions [0 2 -2 0 0 0 0]; internalField uniform 0;
            boundaryField {{ sphere {{ type zeroGradient; }} {sides}
            far {{ type freestreamPressure; freestreamValue uniform 0; value uniform 0; }} }}"""})
    for command in ("blockMesh", "simpleFoam", "foamToVTK -time 300 -no-point-data -name ../wedge-vtk"):
        run(case, command)
    shutil.rmtree(case / "system")
    (case / "300/phi").unlink()


if __name__ == "__main__":
    main()
