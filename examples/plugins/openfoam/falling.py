"""The case of a sphere that is released from rest, for pimpleFoam with sixDoFRigidBodyMotion.

The diameter, the fluid's density and u_g are 1. The whole mesh moves with the sphere, and the velocities are
those of the laboratory, where the fluid ahead of the sphere is at rest.
"""

import math
from typing import Any

from falling_mesh import SHARE, block_mesh

PROGRAM = "pimpleFoam"
# Above it a fall leaves its axis, which it cannot do in a wedge.
MOST_GALILEO = 150
AT_REST = "value uniform (0 0 0);"


def objection(request: dict[str, Any]) -> str:
    """Why this set-up cannot meet the request; empty if it can."""
    domain = request["domain"]
    if domain.get("closed"):
        return ("the whole mesh moves with the sphere, so it cannot be a closed tank or jar. "
                "Run drop with --domain unbounded, a box or a cylinder")
    if request["case"] not in ("release", "drop") or request["galileo"] > MOST_GALILEO:
        return (f"a wedge holds the sphere on its axis, so it cannot test the case {request['case']} "
                f"at G = {request['galileo']:g}. Run release, or drop up to G = {MOST_GALILEO}")
    if not (domain.get("unbounded") or domain.get("slip") or "width" in domain):
        return "the mesh's side is a free-slip wall, and not open. Give --domain as cylinder:D,UP,DOWN"
    return ""


def cylinder(domain: dict[str, Any]) -> tuple[float, float, float]:
    """The radius, and the lengths ahead of the sphere and behind it. A box becomes a cylinder of its area."""
    radius = domain["width"] / math.sqrt(math.pi) if "width" in domain else domain["diameter"] / 2
    return radius, domain["upstream"], domain["downstream"]


def case_files(request: dict[str, Any]) -> dict[str, str]:
    cells, galileo, ratio = int(request["resolution"]), request["galileo"], request["density_ratio"]
    radius, ahead, behind = cylinder(request["domain"])
    sinks = ratio > 1
    inlet, outlet = ("bottom", "top") if sinks else ("top", "bottom")
    mass = ratio * SHARE * math.pi / 6
    # The pressure has no hydrostatic part, so this gravity gives the weight less the buoyancy.
    gravity = (-1 if sinks else 1) / ratio
    # Half a cell at the speed u_g, or less where viscosity is the faster process.
    step = 0.5 / cells * min(1, galileo / 20)
    # The iteration between sphere and fluid diverges for a light sphere, unless it is relaxed by the mass of
    # fluid that resists within a step: the added mass, the history force and the Stokes drag.
    resisting = 0.5 + 4.5 * math.sqrt(step / galileo) + 9 * step / galileo
    relaxation = ratio / (ratio + resisting)
    wedges = '"front|back" { type wedge; }'
    return {
        "system/blockMeshDict": block_mesh(cells, radius, *((ahead, behind) if sinks else (behind, ahead))),
        # The steps start short and grow, since the history force starts with the square root of the time.
        "system/controlDict": f"""application {PROGRAM}; startFrom startTime; startTime 0; stopAt endTime;
            endTime {request["duration"] + step}; deltaT {step / 100}; adjustTimeStep yes; maxDeltaT {step};
            maxCo 100; writeControl runTime; writeInterval {request["duration"]}; writeFormat binary;
            writePrecision 9; timePrecision 9;
            functions {{ motion {{ type sixDoFRigidBodyState; libs ("libsixDoFRigidBodyState.so");
                                   angleFormat radians; }} }}""",
        # All points within innerDistance move as the sphere does. It cannot turn, so its moment is unused.
        "constant/dynamicMeshDict": f"""dynamicFvMesh dynamicMotionSolverFvMesh;
            motionSolverLibs ("libsixDoFRigidBodyMotion.so"); motionSolver sixDoFRigidBodyMotion;
            patches (sphere); innerDistance 1e5; outerDistance 2e5; rho rhoInf; rhoInf 1;
            mass {mass}; centreOfMass (0 0 0); momentOfInertia (1 1 1); g (0 0 {gravity});
            solver {{ type Newmark; }} accelerationRelaxation {relaxation};
            constraints {{ vertical {{ sixDoFRigidBodyMotionConstraint line; direction (0 0 1); }}
                           upright {{ sixDoFRigidBodyMotionConstraint orientation; }} }}""",
        "system/fvSchemes": """ddtSchemes { default backward; } gradSchemes { default Gauss linear; }
            divSchemes { default Gauss linear; div(phi,U) Gauss linearUpwind grad(U); }
            laplacianSchemes { default Gauss linear corrected; } interpolationSchemes { default linear; }
            snGradSchemes { default corrected; }""",
        "system/fvSolution": """solvers {
            "p.*" { solver PCG; preconditioner DIC; tolerance 1e-7; relTol 0.01; }
            "U.*" { solver smoothSolver; smoother symGaussSeidel; tolerance 1e-8; relTol 0.01; } }
            PIMPLE { nOuterCorrectors 3; nCorrectors 2; moveMeshOuterCorrectors yes; correctPhi no;
                     consistent yes; }""",
        "constant/transportProperties": f"transportModel Newtonian; nu {1 / galileo};",
        "constant/turbulenceProperties": "simulationType laminar;",
        "0/U": f"""dimensions [0 1 -1 0 0 0 0]; internalField uniform (0 0 0);
            boundaryField {{ {wedges} sphere {{ type movingWallVelocity; {AT_REST} }} side {{ type slip; }}
            {inlet} {{ type fixedValue; {AT_REST} }} {outlet} {{ type zeroGradient; }} }}""",
        "0/p": f"""dimensions [0 2 -2 0 0 0 0]; internalField uniform 0;
            boundaryField {{ {wedges} "sphere|side|{inlet}" {{ type zeroGradient; }}
            {outlet} {{ type fixedValue; value uniform 0; }} }}""",
        "0/pointDisplacement": f"""dimensions [0 1 0 0 0 0 0]; internalField uniform (0 0 0);
            boundaryField {{ {wedges} "sphere|side|bottom|top" {{ type calculated; }} }}""",
    }
