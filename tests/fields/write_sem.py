"""Writes a snapshot of `sem` with VTK on meshes of five kinds, with 24 cells a diameter near the sphere.

Usage: write_sem.py SNAPSHOT FOLDER

The sphere is at the origin. Where a mesh covers it, the values within are nonsense.
"""

import os
import sys

import h5py
import meshes
import numpy as np
from meshes import Array, Flow, fill, write
from vtkmodules import vtkCommonDataModel as model
from vtkmodules import vtkIOXML

STEP = 1 / 24
RAW = ("SetCompressorTypeToNone", "EncodeAppendedDataOff")


def read_flow(snapshot: str) -> Flow:
    """Evaluates the polynomials and modes that docs/files.md describes."""
    with h5py.File(snapshot) as file:
        nodes = file["nodes"][:]
        places = file["z"][:] + 1j * file["r"][:]
        coefficients = np.stack([file[name][:] for name in "uvwp"], axis=-1)
    to_lagrange = np.linalg.inv(np.vander(nodes, increasing=True))

    def basis(x: Array) -> Array:
        return np.array(np.vander(x, len(nodes), increasing=True) @ to_lagrange)

    def locate(element: Array, targets: Array) -> tuple[Array, Array]:
        def place(xi: Array, eta: Array) -> Array:
            return np.array(((basis(eta) @ element) * basis(xi)).sum(axis=1))

        xi, eta = np.zeros((2, len(targets)))
        for _ in range(7):
            here = place(xi, eta)
            along, across = (place(xi + 1e-6, eta) - here) / 1e-6, (place(xi, eta + 1e-6) - here) / 1e-6
            miss, area = (targets - here).conj(), (along.conj() * across).imag
            xi = np.clip(xi + (miss * across).imag / area, -1.1, 1.1)
            eta = np.clip(eta - (miss * along).imag / area, -1.1, 1.1)
        return xi, eta

    def flow(points: Array) -> tuple[Array, Array]:
        targets, ring = np.unique(np.round(points[:, 2] + 1j * np.hypot(*points.T[:2]), 9),
                                  return_inverse=True)
        modes = np.full((len(targets), *coefficients.shape[3:]), np.nan)
        for element, own in zip(places, coefficients):
            reach = 1.01 * np.abs(element - element.mean()).max()
            near = np.flatnonzero(np.abs(targets - element.mean()) < reach)
            xi, eta = locate(element, targets[near])
            inside = np.maximum(np.abs(xi), np.abs(eta)) < 1.05
            inside &= np.isnan(modes[near, 0, 0, 0]) | (np.maximum(np.abs(xi), np.abs(eta)) <= 1)
            weights = basis(eta[inside])[:, :, None] * basis(xi[inside])[:, None, :]
            modes[near[inside]] = np.tensordot(weights, own, 2)
        angle = np.arctan2(points[:, 1], points[:, 0])[:, None]
        values = sum(np.cos(m * angle) * modes[ring, m, 0] + np.sin(m * angle) * modes[ring, m, 1]
                     for m in range(modes.shape[1]))
        values = np.where(np.linalg.norm(points, axis=1)[:, None] < 0.49, 1e6, values)
        return values[:, :3], values[:, 3]

    return flow


def graded(low: float, high: float, reach_low: float, reach_high: float) -> Array:
    """Even steps from low to high, and beyond them growing ones."""
    def tail(length: float) -> Array:
        nodes = np.cumsum(STEP * 1.4 ** np.arange(1, 30))
        return np.array([*nodes[nodes < 0.85 * length], length])

    return np.concatenate([low - tail(low - reach_low)[::-1],
                           np.linspace(low, high, round((high - low) / STEP) + 1),
                           high + tail(reach_high - high)])


def write_boxes(flow: Flow) -> None:
    across = graded(-0.625, 0.625, -2.2, 2.2)
    axes = [across, across, graded(-0.625, 2.25, -5, 8)]
    counts = [len(axis) for axis in axes]
    points = meshes.lattice(axes)
    cells = meshes.hexahedra(counts)
    centres = points[cells].mean(axis=1)

    fluid = np.linalg.norm(centres, axis=1) > 0.5
    stepped = meshes.unstructured(points, {model.VTK_HEXAHEDRON: cells[fluid]})
    fill(stepped.GetCellData(), flow, centres[fluid])
    write(vtkIOXML.vtkXMLUnstructuredGridWriter(), stepped, "hexahedra.vtu", *RAW)

    shaken = points + np.random.default_rng(1).uniform(-0.2, 0.2, points.shape) * STEP * (points[:, 2:] > -5)
    mesh = meshes.unstructured(shaken, {model.VTK_TETRA: meshes.split(cells, meshes.TETRAHEDRA)})
    fill(mesh.GetPointData(), flow, shaken)
    write(vtkIOXML.vtkXMLUnstructuredGridWriter(), mesh, "tetrahedra.vtu", *RAW)

    axes[0] = np.sort(np.concatenate([across, meshes.middles(across)]))
    points = meshes.lattice(axes)
    prisms = meshes.honeycomb([len(axis) for axis in axes])
    mesh = meshes.polyhedra(points, prisms)
    fill(mesh.GetCellData(), flow, (points[prisms[:, 0]] + points[prisms[:, 9]]) / 2)
    write(vtkIOXML.vtkXMLUnstructuredGridWriter(), mesh, "polyhedra.vtu", *RAW)


def write_fitted(flow: Flow) -> None:
    """Six curvilinear blocks around the sphere, whose first cells are 20 times as wide as they are thick."""
    radii = 0.5 + np.concatenate([[0], np.cumsum(np.minimum(0.002 * 1.25 ** np.arange(58), 0.06))])
    whole = model.vtkMultiBlockDataSet()
    for face in range(6):
        # The block of the wake is the finest.
        side = np.tan(np.linspace(-np.pi / 4, np.pi / 4, 49 if face == 4 else 20))
        a, b, radius = meshes.lattice([side, side, radii]).T
        rays = np.roll(np.stack([a, b, np.full_like(a, (-1) ** face)], axis=1), face // 2 + 1, axis=1)
        points = rays * (radius / np.linalg.norm(rays, axis=1))[:, None]
        # Far ahead of the sphere the shells reach out to the inflow.
        points[:, 2] -= np.maximum(-points[:, 2] - 1, 0) ** 2 * (5 - radii[-1]) / (radii[-1] - 1) ** 2
        grid = meshes.with_points(model.vtkStructuredGrid(), points)
        grid.SetDimensions(len(side), len(side), len(radii))
        fill(grid.GetPointData(), flow, points)
        whole.SetBlock(face, grid)
    write(vtkIOXML.vtkXMLMultiBlockDataWriter(), whole, "fitted.vtm", *RAW)


def main() -> None:
    flow = read_flow(sys.argv[1])
    os.chdir(sys.argv[2])
    write_boxes(flow)
    write_fitted(flow)
    levels = ([(0, 0, 0, 30, 30, 78)], [(16, 16, 46, 44, 44, 100)],
              [(42, 42, 102, 78, 78, 140), (42, 42, 140, 78, 78, 168)])
    write(vtkIOXML.vtkXMLUniformGridAMRWriter(),
          meshes.refined(np.array([-2.5, -2.5, -5]), np.full(3, 4 * STEP), levels, flow), "refined.vthb")


if __name__ == "__main__":
    main()
