"""Writes the samples of OpenFOAM's forces and forceCoeffs: Re 100 in SI units, with the stream along x.

Usage: write_foam_forces.py PREFIX   with simpleFoam on PATH.
Writes PREFIX-force.dat and PREFIX-coefficient.dat.

The diameter is 0.002, the speed 0.05, the viscosity 1e-6 and the density 1000.
Aref is not the sphere's section.
"""

import importlib
import shutil
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).parents[2] / "examples/plugins/openfoam"))
solver, fixed = map(importlib.import_module, ("solver", "fixed"))

COEFFICIENTS = """coefficients { type forceCoeffs; libs ("libforces.so"); patches (sphere);
    rho rhoInf; rhoInf 1000;
    CofR (0 0 0); dragDir (1 0 0); liftDir (0 1 0); pitchAxis (0 0 1); magUInf 0.05;
    lRef 0.002; Aref 4e-6; }"""

files = fixed.case_files({"resolution": 7, "duration": 0, "reynolds": 1e6})
files["0/U"] = files["0/U"].replace("(0 0 1)", "(0.05 0 0)")
control = files["system/controlDict"].replace("rhoInf 1;", "rhoInf 1000;")
control = control.replace("Precision 9", "Precision 5")
files["system/controlDict"] = control.replace("functions {", "functions {" + COEFFICIENTS)
with tempfile.TemporaryDirectory() as name:
    case = Path(name)
    solver.write_case(case, files)
    solver.run(case, "blockMesh")
    solver.run(case, "transformPoints", "-rotate", "((0 0 1) (1 0 0))")
    solver.run(case, "transformPoints", "-scale", "(0.002 0.002 0.002)")
    solver.run(case, "simpleFoam")
    for file in ("forces/0/force.dat", "coefficients/0/coefficient.dat"):
        shutil.copy(case / "postProcessing" / file, f"{sys.argv[1]}-{Path(file).name}")
