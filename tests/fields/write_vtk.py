"""Writes the field of quadratic.py with VTK's own writers, on every kind of mesh.

Usage: write_vtk.py FOLDER [--tiny]
"""

import json
import os
import sys
from pathlib import Path
from typing import Any

import meshes
import numpy as np
from meshes import Array, fill, named, write
from quadratic import CELLS, LEVELS, NODES, ORIGIN, SPACING, TIME, TIMES, flow
from vtkmodules import vtkCommonCore as core
from vtkmodules import vtkCommonDataModel as model
from vtkmodules import vtkFiltersCore, vtkFiltersGeneral, vtkFiltersSources, vtkIOLegacy, vtkIOXML

COUNTS = [count + 1 for count in CELLS]
POINTS = meshes.lattice(NODES)
HEXAHEDRA = meshes.hexahedra(COUNTS)
CENTRES = POINTS[HEXAHEDRA].mean(axis=1)


def bent(points: Array) -> Array:
    """Moves the inner points, and keeps the box."""
    phase = np.pi * (points - ORIGIN) / (SPACING * CELLS)
    return np.array(points + 0.6 * SPACING * np.sin(phase).prod(axis=1, keepdims=True))


def mixed() -> Any:
    """Values in cells of four kinds, which the points' own, as a writer would interpolate them, get wrong."""
    kinds = {model.VTK_TETRA: meshes.split(HEXAHEDRA[0::4], meshes.TETRAHEDRA),
             model.VTK_WEDGE: meshes.split(HEXAHEDRA[1::4], meshes.WEDGES),
             model.VTK_HEXAHEDRON: HEXAHEDRA[2::4],
             model.VTK_PYRAMID: meshes.split(HEXAHEDRA[3::4], meshes.PYRAMIDS)}
    weights = {model.VTK_PYRAMID: [3, 3, 3, 3, 4]}
    mesh = meshes.unstructured(POINTS, kinds)
    fill(mesh.GetCellData(), flow,
         np.vstack([np.average(POINTS[cells], 1, weights.get(kind)) for kind, cells in kinds.items()]))
    fill(mesh.GetPointData(), flow, 0.9 * POINTS)
    mesh.GetFieldData().AddArray(named(np.array([TIME]), "TimeValue"))
    return mesh


def on_points(mesh: Any, points: Array, scale: float = 1) -> Any:
    fill(mesh.GetPointData(), lambda sites: (scale * flow(sites)[0], scale * flow(sites)[1]), points)
    return mesh


def tetrahedra(scale: float = 1) -> Any:
    cells = {model.VTK_TETRA: meshes.split(HEXAHEDRA, meshes.TETRAHEDRA)}
    return on_points(meshes.unstructured(bent(POINTS), cells), bent(POINTS), scale)


def second_order() -> Any:
    corners = meshes.split(HEXAHEDRA, meshes.TETRAHEDRA)
    edges = corners[:, np.array(((0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)))]
    points = np.vstack([POINTS, POINTS[edges].mean(axis=2).reshape(-1, 3)])
    cells = np.hstack([corners, len(POINTS) + np.arange(6 * len(corners)).reshape(-1, 6)])
    return on_points(meshes.unstructured(points, {model.VTK_QUADRATIC_TETRA: cells}), points)


def polyhedra() -> Any:
    """The bricks at the ends of every other row are half as long, and so cannot be of the honeycomb."""
    prisms = meshes.honeycomb(COUNTS)
    mesh = meshes.polyhedra(POINTS, prisms)
    i, j, _ = meshes.lattice([np.arange(count) for count in CELLS]).T
    ends = HEXAHEDRA[(j % 2 == 1) & ((i == 0) | (i == CELLS[0] - 1))]
    for corners in ends:
        mesh.InsertNextCell(model.VTK_HEXAHEDRON, 8, corners)
    fill(mesh.GetCellData(), flow, np.vstack([POINTS[prisms].mean(axis=1), POINTS[ends].mean(axis=1)]))
    return mesh


def curvilinear() -> Any:
    grid = meshes.with_points(model.vtkStructuredGrid(), bent(POINTS))
    grid.SetDimensions(*COUNTS)
    return on_points(grid, bent(POINTS))


def half(upper: bool) -> Any:
    """A rank's cells in no order, with a layer of ghosts that it has not filled."""
    height = (CENTRES[:, 2] - 1) * (1 if upper else -1)
    chosen = np.random.default_rng(1).permutation(np.flatnonzero(height > -SPACING[2]))
    ghosts = height[chosen] < 0
    mesh = meshes.unstructured(POINTS, {model.VTK_HEXAHEDRON: HEXAHEDRA[chosen]})
    fill(mesh.GetCellData(), flow, np.where(ghosts[:, None], np.nan, CENTRES[chosen]))
    mesh.GetCellData().AddArray(named(ghosts.astype(np.uint8), "vtkGhostType"))
    return mesh


def blocks() -> Any:
    """A grid and a mesh side by side, and a surface."""
    whole = model.vtkMultiBlockDataSet()
    whole.SetBlock(0, meshes.block(ORIGIN, SPACING, (*CELLS[:2], CELLS[2] // 2), flow))
    whole.SetBlock(1, model.vtkMultiBlockDataSet())
    whole.GetBlock(1).SetBlock(0, half(True))
    surface = vtkFiltersSources.vtkSphereSource()
    surface.Update()
    whole.GetBlock(1).SetBlock(1, surface.GetOutput())
    return whole


def image(first: int = 0) -> Any:
    grid = model.vtkImageData()
    grid.SetExtent(first, first + CELLS[0], 0, CELLS[1], 0, CELLS[2])
    grid.SetOrigin(*(ORIGIN - (first * SPACING[0], 0, 0)))
    grid.SetSpacing(*SPACING)
    return on_points(grid, POINTS)


def odd_image() -> Any:
    """With an extent that does not start at 0, an array of bits, and a name for one component of three."""
    grid = image(3)
    bits = core.vtkBitArray()
    bits.SetName("solid")
    for point in range(len(POINTS)):
        bits.InsertNextValue(point % 2)
    grid.GetPointData().SetScalars(bits)
    grid.GetPointData().GetArray("U").SetComponentName(1, "across")
    return grid


def turned_image() -> Any:
    """Its first index runs along y, and its second against x."""
    grid = model.vtkImageData()
    grid.SetDimensions(COUNTS[1], COUNTS[0], COUNTS[2])
    grid.SetOrigin(NODES[0][-1], *ORIGIN[1:])
    grid.SetSpacing(*SPACING[[1, 0, 2]])
    grid.SetDirectionMatrix(0, -1, 0, 1, 0, 0, 0, 0, 1)
    return on_points(grid, meshes.lattice([NODES[1], NODES[0][::-1], NODES[2]])[:, [1, 0, 2]])


def resampled() -> Any:
    """As Resample To Image leaves a box that is larger than the mesh."""
    wider = model.vtkImageData()
    wider.SetExtent(-2, CELLS[0] + 2, -2, CELLS[1] + 2, -2, CELLS[2] + 2)
    wider.SetOrigin(*ORIGIN)
    wider.SetSpacing(*SPACING)
    probe = vtkFiltersCore.vtkProbeFilter()
    probe.SetInputData(wider)
    probe.SetSourceData(image())
    probe.Update()
    return probe.GetOutput()


def exploded() -> Any:
    """Every cell has points of its own, as discontinuous elements do."""
    shrink = vtkFiltersGeneral.vtkShrinkFilter()
    shrink.SetInputData(curvilinear())
    shrink.SetShrinkFactor(1)
    shrink.Update()
    return shrink.GetOutput()


def write_lists() -> None:
    """VTK has no writers for these, but for one that needs MPI."""
    os.makedirs("parts", exist_ok=True)
    for rank in (0, 1):
        write(vtkIOXML.vtkXMLUnstructuredGridWriter(), half(rank == 1), f"parts/{rank}.vtu")
    for time in TIMES:
        write(vtkIOXML.vtkXMLUnstructuredGridWriter(), tetrahedra(time / TIME), f"parts/t{time}.vtu")
    Path("ranks.pvtu").write_text(
        '<VTKFile type="PUnstructuredGrid">\n<PUnstructuredGrid GhostLevel="1">\n'
        '<Piece Source="parts/0.vtu"/>\n'
        '<Piece Source="parts/1.vtu"/>\n</PUnstructuredGrid>\n</VTKFile>\n')
    Path("series.pvd").write_text(
        '<VTKFile type="Collection">\n<Collection>\n<DataSet timestep="1" file="parts/t1.0.vtu"/>\n'
        + "".join(f'<DataSet timestep="{TIME}" part="{rank}" file="parts/{rank}.vtu"/>\n' for rank in (0, 1))
        + "</Collection>\n</VTKFile>\n")
    files = [{"name": f"parts/t{time}.vtu", "time": time} for time in TIMES]
    Path("series.vtu.series").write_text(json.dumps({"file-series-version": "1.0", "files": files}, indent=1))


def main() -> None:
    os.chdir(sys.argv[1])
    packed = ["EncodeAppendedDataOff", "SetCompressorTypeToLZ4", "SetHeaderTypeToUInt64"]
    for make in (mixed, tetrahedra, second_order, polyhedra, exploded, curvilinear, odd_image):
        dataset, name = make(), make.__name__
        ending = {curvilinear: "vts", odd_image: "vti"}.get(make, "vtu")
        write(vtkIOXML.vtkXMLDataSetWriter(), dataset, f"{name}-ascii.{ending}", "SetDataModeToAscii")
        write(vtkIOXML.vtkXMLDataSetWriter(), dataset, f"{name}-base64.{ending}", "SetDataModeToBinary")
        write(vtkIOXML.vtkXMLDataSetWriter(), dataset, f"{name}-lz4.{ending}", *packed)
        for version, encoding in ((42, "ASCII"), (42, "Binary"), (51, "ASCII"), (51, "Binary")):
            kind = {"vts": "StructuredGrid", "vti": "StructuredPoints", "vtu": "UnstructuredGrid"}[ending]
            writer = getattr(vtkIOLegacy, f"vtk{kind}Writer")()
            writer.SetFileVersion(version)
            write(writer, dataset, f"{name}-{version}-{encoding}.vtk", f"SetFileTypeTo{encoding}",
                  *(["WriteExtentOn"] if ending != "vtu" and version == 51 else []))
    for make in (turned_image, resampled):
        write(vtkIOXML.vtkXMLImageDataWriter(), make(), f"{make.__name__}.vti")
    write(vtkIOXML.vtkXMLMultiBlockDataWriter(), blocks(), "blocks.vtm")
    write(vtkIOXML.vtkXMLUniformGridAMRWriter(), meshes.refined(ORIGIN, SPACING, LEVELS, flow),
          "refined.vthb")
    write_lists()


if __name__ == "__main__":
    main()
