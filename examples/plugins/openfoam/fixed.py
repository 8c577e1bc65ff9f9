"""The case of a fixed sphere, for simpleFoam. The diameter, the stream's speed and the density are 1."""

from typing import Any

from fixed_mesh import block_mesh

PROGRAM = "simpleFoam"
# Past it the wake loses its symmetry, which this set-up does not perturb.
MOST_REYNOLDS = 210
STREAM = "uniform (0 0 1)"


def objection(request: dict[str, Any]) -> str:
    """Why this set-up cannot meet the request; empty if it can."""
    if request["reynolds"] > MOST_REYNOLDS:
        return (f"Re is {request['reynolds']:g}, but this set-up is for a steady, symmetric wake. "
                f"Run fixed-100, or fixed up to Re {MOST_REYNOLDS}")
    if not request["domain"].get("unbounded"):
        return "the mesh of a fixed sphere stands for a fluid without bounds. Give --domain unbounded"
    return ""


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
