"""Writes the field of quadratic.py, and the half plane of write_planes.py, with DOLFINx.

Usage: write_dolfinx.py FOLDER

Each function has a time series of its own. The velocity is written at the times 1 and 2.5, and the pressure
also at the time 3.
"""

import os
import sys
from typing import Any, Callable

import numpy as np
from dolfinx import fem, io, mesh
from mpi4py import MPI
from quadratic import flow


def write(name: str, domain: Any, values: Callable[[Any], tuple[Any, Any]], functions: str = "pu") -> None:
    fields = {"u": fem.Function(fem.VectorFunctionSpace(domain, ("Lagrange", 1)), name="u"),
              "p": fem.Function(fem.FunctionSpace(domain, ("Lagrange", 1)), name="p")}
    with io.XDMFFile(MPI.COMM_SELF, f"{name}.xdmf", "w") as file:
        file.write_mesh(domain)
        for time in (1, 2.5, 3):
            fields["u"].interpolate(lambda x: time / 2.5 * values(x.T)[0].T)
            fields["p"].interpolate(lambda x: time / 2.5 * values(x.T)[1])
            for letter in functions if time < 3 else functions.replace("u", ""):
                file.write_function(fields[letter], time)


def half_plane(points: Any) -> tuple[Any, Any]:
    r, a, _ = points.T
    return np.stack([a * r, a * a + r * r], axis=1), a - r * r


def main() -> None:
    os.chdir(sys.argv[1])
    box = mesh.create_box(MPI.COMM_SELF, [np.array([1, 2, -1]), np.array([3, 5, 3])], [4, 4, 4])
    write("dolfinx", box, flow)
    write("dolfinx-u", box, flow, "u")
    write("dolfinx-p", box, flow, "p")
    rectangle = mesh.create_rectangle(MPI.COMM_SELF, [np.array([0, 1]), np.array([2, 3])], [5, 5])
    write("y-dolfinx", rectangle, half_plane)


if __name__ == "__main__":
    main()
