"""Writes the field of quadratic.py with OpenFOAM's programs, on a graded mesh that is refined in part.

Usage: write_foam.py FOLDER [--tiny]
"""

import importlib
import os
import re
import shutil
import sys
from pathlib import Path

import numpy as np
from quadratic import CELLS, NODES, TIME, flow

sys.path.append(str(Path(__file__).parents[2] / "examples/plugins/openfoam"))
plugin = importlib.import_module("solver")


def write_files(case: Path, files: dict[str, str]) -> None:
    plugin.write_case(case, files)
    (case / "case.foam").unlink()


def run(case: Path, command: str) -> None:
    plugin.run(case, *command.split())


def control(encoding: str = "ascii", packed: str = "off") -> dict[str, str]:
    return {"system/controlDict": f"""startFrom latestTime; stopAt endTime; endTime 9; deltaT 1;
        writeInterval 1;
        writeControl timeStep; writeFormat {encoding}; writeCompression {packed}; writePrecision 8;"""}


def write_case(case: Path) -> None:
    corners = "".join(f"({NODES[0][i]} {NODES[1][j]} {NODES[2][k]})"
                      for k in (0, -1) for i, j in ((0, 0), (-1, 0), (-1, -1), (0, -1)))
    write_files(case, control() | {
        "system/blockMeshDict": f"""vertices ({corners}); boundary ();
            defaultPatch {{ name walls; type wall; }}
            blocks (hex (0 1 2 3 4 5 6 7) ({" ".join(map(str, CELLS))}) simpleGrading (1 2 4));""",
        "system/topoSetDict": """actions ({ name fine; type cellSet; action new; source boxToCell;
            sourceInfo { box (0 0 -2) (2 3 0); } });""",
        "system/fvSchemes": "".join(f"{name}Schemes {{}}\n" for name in ("grad", "div", "laplacian")),
        "system/fvSolution": "",
        "system/decomposeParDict": "numberOfSubdomains 2; method simple; "
                                   "simpleCoeffs { n (1 1 2); delta 0.001; }"})
    for command in ("blockMesh", "topoSet", "refineHexMesh fine -overwrite"):
        run(case, command)
    run(case, "postProcess -func writeCellCentres -constant")
    listed = next(case.glob("*/C")).read_text().split("boundaryField")[0].split("internalField")[1]
    centres = np.array([row.split() for row in re.findall(r"\(([^()]+)\)", listed)], float)
    velocity, pressure = flow(centres)
    for path in (*case.glob("constant/[Cc]*"), *case.glob("constant/polyMesh/*Level*")):
        path.unlink()
    walls = "boundaryField { walls { type zeroGradient; } }"
    vectors = "".join(f"({u:.8g} {v:.8g} {w:.8g})" for u, v, w in velocity)
    write_files(case, {
        f"{TIME}/U": f"dimensions [0 1 -1 0 0 0 0]; internalField nonuniform List<vector> "
                     f"({vectors}); {walls}",
        f"{TIME}/p": "dimensions [0 2 -2 0 0 0 0]; internalField nonuniform List<scalar> "
                     f"({' '.join(f'{p:.8g}' for p in pressure)}); {walls}"})
    run(case, "foamFormatConvert")


def main() -> None:
    os.chdir(sys.argv[1])
    case = Path("foam-ascii")
    write_case(case)
    for name, settings, command in (("binary", control("binary"), "foamFormatConvert"),
                                    ("gzip", control(packed="on"), "foamFormatConvert"),
                                    ("ranks", control("binary"), "decomposePar"),
                                    ("collated", control("binary"), "decomposePar -fileHandler collated"),
                                    ("collated-ascii", control(), "decomposePar -fileHandler collated")):
        copy = shutil.copytree(case, Path(f"foam-{name}"))
        write_files(copy, settings)
        run(copy, command)
        for whole in (str(TIME), "constant") if command.startswith("decomposePar") else ():
            shutil.rmtree(copy / whole)
    for name, flags in (("xml", ""), ("legacy", "-legacy")):
        run(case, f"foamToVTK {flags} -latestTime -name ../foamToVTK-{name}")
    for folder in Path().glob("foam-*"):
        shutil.rmtree(folder / "system")


if __name__ == "__main__":
    main()
