"""Writes a field's arrays as a VTK XML file with raw appended data."""
from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import InputError
from ._fields import Grid, Mesh
from ._numbers import real_array

if TYPE_CHECKING:
    from numpy.typing import NDArray

_NUMBER_TYPES = {"Float32": "<f4", "Float64": "<f8", "Int64": "<i8", "UInt8": "u1"}
#: VTK's, by the number of corners.
_CELL_TYPES = {4: 10, 5: 14, 6: 13, 8: 12}
_FLAT_CELL_TYPES = {3: 5, 4: 9}


def _one_time(time: object) -> NDArray[Any]:
    value = real_array(time, "the field's time").ravel()
    if value.size != 1 or not np.isfinite(value).all():
        raise InputError(f"the field's time is {time!r}. Give one finite number, or None")
    return value


class _Document:
    def __init__(self) -> None:
        self._arrays: list[tuple[NDArray[Any], np.dtype[Any]]] = []
        self._offset = 0

    def add(self, name: str, values: NDArray[Any], kind: str, components: int = 1) -> str:
        """Returns the array's element. Its last index runs fastest."""
        number_type = np.dtype(_NUMBER_TYPES[kind])
        element = (f'<DataArray type="{kind}" Name="{name}" NumberOfComponents="{components}" '
                   f'NumberOfTuples="{values.size // components}" format="appended" '
                   f'offset="{self._offset}"/>')
        self._arrays.append((values, number_type))
        self._offset += 8 + values.size * number_type.itemsize
        return element

    def write(self, file: Path, kind: str, attributes: str, piece: str, time: float | None) -> None:
        stamp = "" if time is None else self.add("TimeValue", _one_time(time), "Float64")
        with file.open("wb") as out:
            out.write(f'<VTKFile type="{kind}" version="1.0" byte_order="LittleEndian" header_type="UInt64">'
                      f'<{kind} {attributes}><FieldData>{stamp}</FieldData>{piece}</{kind}>'
                      '<AppendedData encoding="raw">_'.encode())
            for values, number_type in self._arrays:
                out.write((values.size * number_type.itemsize).to_bytes(8, "little"))
                # In parts, so that a large field is never copied whole.
                for part in np.array_split(values, 1 + values.size // 2**22):
                    out.write(np.ascontiguousarray(part, number_type).tobytes())
            out.write(b"</AppendedData></VTKFile>\n")


def _flow(field: Grid | Mesh, places: dict[str, tuple[int, ...]],
          is_flat: bool) -> list[tuple[str, str, NDArray[Any]]]:
    """Each array's name, the key of its place, and its values with the components last."""
    arrays = []
    for name, given, width in (("velocity", field.velocity, 3), ("pressure", field.pressure, 1)):
        if given is None and name == "pressure":
            continue
        values = real_array(given, f"the field's {name}")
        layouts = [values[..., None]] if width == 1 else [values, np.moveaxis(np.atleast_1d(values), 0, -1)]
        fits = [(name, place, layout) for layout in layouts for place, shape in places.items()
                if layout.shape in ((*shape, width), (*shape, min(width, 2) if is_flat else width))]
        if not fits:
            shapes = " or ".join(str((*shape, 3) if width == 3 else shape) for shape in places.values())
            raise InputError(f"the field's {name} is {values.shape}. Give it at the points or at the cells' "
                             f"centres, as {shapes}")
        arrays.append(fits[0])
    return arrays


def _data_elements(document: _Document, arrays: list[tuple[str, str, NDArray[Any]]]) -> str:
    text = ""
    for place in ("PointData", "CellData"):
        own = [document.add(name, values, "Float32", values.shape[-1]) for name, where, values in arrays
               if where == place]
        text += f"<{place}>{''.join(own)}</{place}>"
    return text


def _write_grid(grid: Grid, file: Path) -> None:
    axes = {name: real_array(getattr(grid, name), f"the grid's {name}").astype(float) for name in "xyz"
            if getattr(grid, name) is not None}
    if len(axes) < 2:
        raise InputError("the grid has fewer than two axes. Give None for just one of x, y and z")
    for name, axis in axes.items():
        if axis.ndim != 1 or len(axis) < 2 or not ((np.diff(axis) > 0).all() or (np.diff(axis) < 0).all()):
            raise InputError(f"the grid's {name} must be one row of two or more coordinates that only rise "
                             f"or only fall; its shape is {axis.shape}")
    nodes = tuple(len(axis) for axis in axes.values())
    rising = tuple(slice(None, None, 1 if axis[1] > axis[0] else -1) for axis in axes.values())
    arrays = _flow(grid, {"PointData": nodes, "CellData": tuple(count - 1 for count in nodes)},
                   len(axes) == 2)
    document = _Document()
    # In VTK, x runs fastest.
    data = _data_elements(document, [(name, place, np.moveaxis(values[rising].T, 0, -1))
                                     for name, place, values in arrays])
    axes = {name: axes.get(name, np.zeros(1)) for name in "xyz"}
    coordinates = "".join(document.add(name, np.sort(axis), "Float64") for name, axis in axes.items())
    extent = " ".join(f"0 {len(axis) - 1}" for axis in axes.values())
    document.write(file, "RectilinearGrid", f'WholeExtent="{extent}"',
                   f'<Piece Extent="{extent}">{data}<Coordinates>{coordinates}</Coordinates></Piece>',
                   grid.time)


def _cell_blocks(cells: Any, points: int, types: dict[int, int]) -> list[NDArray[Any]]:
    is_list = isinstance(cells, (list, tuple)) and len(cells) > 0
    is_mixed = is_list and real_array(cells[0], "the mesh's cells").ndim == 2
    blocks = [real_array(block, "the mesh's cells") for block in (cells if is_mixed else [cells])]
    for block in blocks:
        if block.ndim != 2 or block.shape[1] not in types or block.dtype.kind == "f":
            raise InputError(f"the mesh's cells are {block.shape} of {block.dtype}. Give integers as "
                             "[cell, corner], with 4, 5, 6 or 8 corners, or with 3 or 4 in a plane")
        if block.size > 0 and not 0 <= block.min() <= block.max() < points:
            raise InputError(f"the mesh's cells name the points {block.min()} to {block.max()}, but it has "
                             f"{points}. Count them from 0")
    return blocks


def _write_mesh(mesh: Mesh, file: Path) -> None:
    points = real_array(mesh.points, "the mesh's points")
    if points.ndim != 2 or points.shape[1] not in (2, 3):
        raise InputError(f"the mesh's points are {points.shape}. Give them as [point, 3], or as [point, 2] "
                         "in a plane")
    is_flat = len(points) > 0 and (points.shape[1] == 2 or bool((np.ptp(points, axis=0) == 0).any()))
    types = _FLAT_CELL_TYPES if is_flat else _CELL_TYPES
    if points.shape[1] == 2:
        points = np.pad(points, ((0, 0), (0, 1)))
    blocks = _cell_blocks(mesh.cells, len(points), types)
    counts = [len(block) for block in blocks]
    corners = [block.shape[1] for block in blocks]
    document = _Document()
    data = _data_elements(document, _flow(mesh, {"PointData": (len(points),), "CellData": (sum(counts),)},
                                          is_flat))
    places = document.add("Points", points, "Float64", 3)
    cells = (document.add("connectivity", np.concatenate([block.ravel() for block in blocks]), "Int64")
             + document.add("offsets", np.repeat(corners, counts).cumsum(), "Int64")
             + document.add("types", np.repeat([types[count] for count in corners], counts), "UInt8"))
    document.write(file, "UnstructuredGrid", "",
                   f'<Piece NumberOfPoints="{len(points)}" NumberOfCells="{sum(counts)}">{data}'
                   f"<Points>{places}</Points><Cells>{cells}</Cells></Piece>", mesh.time)


def write_field(field: Grid | Mesh, stem: Path) -> Path:
    file = stem.with_suffix(".vtr" if isinstance(field, Grid) else ".vtu")
    if isinstance(field, Grid):
        _write_grid(field, file)
    else:
        _write_mesh(field, file)
    return file
