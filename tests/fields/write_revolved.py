"""Writes a snapshot of a fixed sphere as a half plane, as a wedge and revolved, with the stream along x.

Usage: write_revolved.py SNAPSHOT

It also writes the flow as codes on Cartesian grids would, and as a sphere that falls along y.
"""

import sys

import h5py
import meshes
import numpy as np
from meshes import Array, fill, write
from vtkmodules import vtkCommonDataModel as model
from vtkmodules import vtkIOXML
from write_sem import RAW, graded, read_flow

ALONG_Z = read_flow(sys.argv[1])
ANGLES = np.linspace(0, np.pi, 65)
RADII = 0.5 * np.geomspace(1, 24, 60)


def flow(points: Array) -> tuple[Array, Array]:
    """Within the sphere, the values of the wall."""
    distance = np.maximum(np.linalg.norm(points, axis=1), 1e-9)[:, None]
    velocity, pressure = ALONG_Z(np.roll(points * np.maximum(0.5 / distance, 1), -1, axis=1))
    # In the snapshot the fluid is at rest.
    return np.roll(velocity, 1, axis=1) + [1, 0, 0], pressure


def write_fitted() -> None:
    for name, turns in (("plane", np.zeros(1)), ("wedge", np.array([-2.5, 2.5])),
                        ("revolved", np.linspace(0, 360, 49))):
        angle, radius, turn = meshes.lattice([ANGLES, RADII, np.radians(turns)]).T
        away = radius * np.sin(angle)
        points = np.stack([radius * np.cos(angle), away * np.cos(turn), away * np.sin(turn)], axis=1)
        cells = meshes.hexahedra([len(ANGLES), len(RADII), max(len(turns), 2)])
        mesh = meshes.unstructured(points, {model.VTK_QUAD: cells[:, :4]} if name == "plane" else
                                   {model.VTK_HEXAHEDRON: cells})
        if name == "wedge":
            fill(mesh.GetCellData(), flow, meshes.centroids(points, cells))
        else:
            fill(mesh.GetPointData(), flow, points)
        write(vtkIOXML.vtkXMLUnstructuredGridWriter(), mesh, f"{name}.vtu", *RAW)


def write_cartesian() -> None:
    x = graded(-1, 2.5, -12, 12) + 0.01
    y = graded(-1, 1, -4, 4) + 1 / 48
    points = meshes.lattice([x, y, np.zeros(1)])
    velocity, pressure = flow(points)
    fluid = np.linalg.norm(points, axis=1) > 0.5
    u, v, _, p = (np.where(fluid, values, 0).reshape(len(y), len(x)) for values in (*velocity.T, pressure))
    half = y > 0
    # The lattice has 24 cells a diameter and a stream of 0.05 cells a step.
    lattice = {"x": 24 * x, "y": 24 * y[half], "u": 0.05 * u[half], "v": 0.05 * v[half]}
    excess = 3 * 0.05**2 * p[half]
    files: dict[str, dict[str, Array]] = {
        "whole": {"x": x, "y": y, "u": u, "v": v, "p": p},
        "lopsided": {"x": x, "y": y, "u": u * (1 + 0.1 * np.tanh(y)[:, None]), "v": v, "p": p},
        "backwards": {"x": -x[::-1], "y": y, "u": -u[:, ::-1], "v": v[:, ::-1], "p": p[:, ::-1]},
        "falling": {"x": y[half], "y": x - 40, "u": v[half].T, "v": u[half].T - 1, "p": p[half].T},
        "lattice": lattice | {"density": 1.02 * (1 + excess)},
        "lattice-excess": lattice | {"rho": excess},
        "lattice-doubled": lattice | {"density": 1 + 2 * excess},
        "lattice-constant": lattice | {"density": 1 + 0 * excess},
        "lattice-si": {"x": 0.002 * x, "y": 0.002 * y[half], "u": 0.1 * u[half], "v": 0.1 * v[half],
                       "density": 1000 * (1 + excess)}}
    for name, datasets in files.items():
        with h5py.File(f"{name}.h5", "w") as file:
            file.update(datasets)


if __name__ == "__main__":
    write_fitted()
    write_cartesian()
