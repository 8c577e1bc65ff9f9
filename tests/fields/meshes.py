"""Meshes as VTK's datasets, for the scripts that write the tests' fields."""

import itertools
from typing import Any, Callable, Sequence

import numpy as np
import numpy.typing as npt
from vtkmodules import vtkCommonCore as core
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray

Array = npt.NDArray[Any]
# The velocity and the pressure at points.
Flow = Callable[[Array], tuple[Array, Array]]

CORNERS = ((0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1))
TETRAHEDRA = ((0, 1, 2, 6), (0, 2, 3, 6), (0, 3, 7, 6), (0, 7, 4, 6), (0, 4, 5, 6), (0, 5, 1, 6))
WEDGES = ((0, 2, 1, 4, 6, 5), (0, 3, 2, 4, 7, 6))
PYRAMIDS = ((0, 1, 2, 3, 6), (0, 4, 5, 1, 6), (0, 3, 7, 4, 6))


def named(values: Array, name: str) -> Any:
    array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    array.SetName(name)
    return array


def ids(values: Array) -> Any:
    return numpy_to_vtkIdTypeArray(np.ascontiguousarray(values, np.int64).ravel(), deep=True)


def lattice(axes: Sequence[Array]) -> Array:
    """The points of a grid, with x running fastest."""
    return np.stack(np.meshgrid(*axes[::-1], indexing="ij")[::-1], axis=-1).reshape(-1, len(axes))


def middles(nodes: Array) -> Array:
    return np.array((nodes[1:] + nodes[:-1]) / 2)


def hexahedra(counts: Sequence[int]) -> Array:
    """The corners of the cells of a lattice that has so many nodes along x, y and z."""
    nx, ny, nz = counts
    nodes = np.arange(nx * ny * nz).reshape(nz, ny, nx)
    return np.stack([nodes[k:nz - 1 + k, j:ny - 1 + j, i:nx - 1 + i].ravel() for i, j, k in CORNERS], axis=1)


def split(cells: Array, parts: Sequence[Sequence[int]]) -> Array:
    return np.array(cells[:, np.array(parts)].reshape(-1, len(parts[0])))


def centroids(points: Array, cells: Array) -> Array:
    """Of hexahedra, from the tetrahedra that fill them."""
    corners = points[cells[:, np.array(TETRAHEDRA)]]
    edges = corners[:, :, 1:] - corners[:, :, :1]
    volumes = np.abs((edges[:, :, 0] * np.cross(edges[:, :, 1], edges[:, :, 2])).sum(axis=-1))[..., None]
    return np.array((volumes * corners.mean(axis=2)).sum(axis=1) / volumes.sum(axis=1))


def with_points(dataset: Any, points: Array) -> Any:
    dataset.SetPoints(core.vtkPoints())
    dataset.GetPoints().SetData(named(points, "Points"))
    return dataset


def cell_array(groups: Sequence[Array]) -> Any:
    sizes = np.concatenate([[0], *(np.full(len(cells), cells.shape[1]) for cells in groups)])
    array = model.vtkCellArray()
    array.SetData(ids(np.cumsum(sizes)), ids(np.concatenate([cells.ravel() for cells in groups])))
    return array


def unstructured(points: Array, groups: dict[int, Array]) -> Any:
    """A mesh from the nodes of its cells, by VTK's type."""
    mesh = with_points(model.vtkUnstructuredGrid(), points)
    types = np.concatenate([np.full(len(cells), kind, np.uint8) for kind, cells in groups.items()])
    mesh.SetCells(named(types, "types"), cell_array(list(groups.values())))
    return mesh


def honeycomb(counts: Sequence[int]) -> Array:
    """Prisms of twelve corners, which join the cells of a lattice in pairs like bricks in a wall."""
    nx, ny, nz = counts
    cells = hexahedra(counts)
    i, j, _ = lattice([np.arange(count - 1) for count in counts]).T
    first = np.flatnonzero(((i + j) % 2 == 0) & (i < nx - 2))
    left, right = cells[first], cells[first + 1]
    return np.stack([side[:, corner + top] for top in (0, 4) for side, corner in
                     ((left, 0), (left, 1), (right, 1), (right, 2), (left, 2), (left, 3))], axis=1)


def polyhedra(points: Array, prisms: Array) -> Any:
    """The cells of a honeycomb, each by its eight faces."""
    faces = [[5, 4, 3, 2, 1, 0], list(range(6, 12))]
    faces += [[a, b, b + 6, a + 6] for a, b in itertools.pairwise([*range(6), 0])]
    columns = [np.full((len(prisms), 1), len(faces))]
    for face in faces:
        columns += [np.full((len(prisms), 1), len(face)), prisms[:, face]]
    streams = np.hstack(columns)
    mesh = with_points(model.vtkUnstructuredGrid(), points)
    mesh.SetCells(named(np.full(len(prisms), model.VTK_POLYHEDRON, np.uint8), "types"), cell_array([prisms]),
                  ids(np.arange(len(prisms)) * streams.shape[1]), ids(streams))
    return mesh


def fill(data: Any, flow: Flow, sites: Array) -> None:
    """Gives the point or cell data of a dataset the flow's values."""
    for values, name in zip(flow(sites), ("U", "p")):
        data.AddArray(named(values.astype(np.float32), name))


def block(origin: Array, spacing: Array, counts: Sequence[int], flow: Flow) -> Any:
    """An even grid of so many cells, which hold the values."""
    grid = model.vtkUniformGrid()
    grid.SetOrigin(*origin)
    grid.SetSpacing(*spacing)
    grid.SetDimensions(*(count + 1 for count in counts))
    fill(grid.GetCellData(), flow, origin + spacing * lattice([np.arange(count) + 0.5 for count in counts]))
    return grid


def refined(origin: Array, spacing: Array, levels: Sequence[Sequence[Sequence[int]]], flow: Flow) -> Any:
    """Levels of half the spacing each, whose boxes are their first cell and the one past the last."""
    amr = model.vtkOverlappingAMR()
    amr.Initialize(len(levels), [len(boxes) for boxes in levels])
    amr.SetOrigin(list(origin))
    amr.SetGridDescription(8)
    for level, boxes in enumerate(levels):
        step = spacing / 2**level
        amr.SetSpacing(level, list(step))
        amr.SetRefinementRatio(level, 2)
        for index, box in enumerate(boxes):
            first, end = np.array(box[:3]), np.array(box[3:])
            amr.SetAMRBox(level, index, model.vtkAMRBox(*map(int, first), *map(int, end - 1)))
            amr.SetDataSet(level, index, block(origin + first * step, step, list(end - first), flow))
    return amr


def write(writer: Any, dataset: Any, name: str, *settings: str) -> None:
    writer.SetInputData(dataset)
    for setting in settings:
        getattr(writer, setting)()
    writer.SetFileName(name)
    if writer.Write() != 1:
        raise SystemExit(f"cannot write {name}")
