"""Fields as arrays."""
from __future__ import annotations

import importlib
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import spherebench
from samples import STEADY, WAKE_LENGTH, Array, points_of, wake
from spherebench import Grid, Mesh
from spherebench._field_file import write_field

AXES = [np.linspace(-1.5, 1.5, 31), np.sinh(np.linspace(-1.2, 1.2, 27)), np.linspace(-2, 3, 55)]
NODES = points_of(*AXES)
CENTRES = points_of(*((axis[1:] + axis[:-1]) / 2 for axis in AXES))


def hexahedra() -> Array:
    index = np.arange(NODES.size // 3).reshape(NODES.shape[:3])
    low, high = slice(None, -1), slice(1, None)
    ring = [(low, low), (high, low), (high, high), (low, high)]
    return np.stack([index[i, j, k].ravel() for k in (low, high) for i, j in ring], -1)


def pressure(points: Array) -> Array:
    return np.asarray(points @ [1, 20, 300])


POINTS, CELLS = NODES.reshape(-1, 3), hexahedra()
MIXED = [CELLS[:999], CELLS[999:, [0, 2, 1, 4, 6, 5]], CELLS[999:, [0, 3, 2, 4, 7, 6]]]
MIDDLES = CENTRES.reshape(-1, 3)
FIELDS: dict[str, Grid | Mesh] = {
    "nodes": Grid(AXES[0], AXES[1], AXES[2], wake(NODES), pressure(NODES), time=100),
    "centres": Grid(AXES[0], AXES[1], AXES[2], tuple(np.moveaxis(wake(CENTRES), -1, 0)), pressure(CENTRES)),
    "falling axis": Grid(AXES[0], AXES[1], AXES[2][::-1], np.asfortranarray(wake(NODES)[:, :, ::-1]),
                         pressure(NODES)[:, :, ::-1]),
    "hexahedra": Mesh(POINTS, CELLS, wake(MIDDLES), pressure(MIDDLES), time=100),
    "mixed": Mesh(POINTS, MIXED, wake(POINTS).T, pressure(POINTS)),
}


@pytest.mark.parametrize("name", [name for name, field in FIELDS.items() if isinstance(field, Grid)])
def test_every_form_of_a_field_gives_the_wakes_length(name: str) -> None:
    report = spherebench.check(STEADY, "B", field=FIELDS[name])
    assert report.measured["L_r"] == pytest.approx(WAKE_LENGTH, rel=0.005)
    assert not {"field", "pressure"} & set(report.run.coverage.missing)


@pytest.mark.parametrize("name", FIELDS)
def test_vtk_finds_each_value_at_its_place(name: str) -> None:
    xml, core, arrays = (importlib.import_module("vtkmodules." + module)
                         for module in ("vtkIOXML", "vtkFiltersCore", "util.numpy_support"))
    reader = xml.vtkXMLGenericDataObjectReader()
    reader.SetFileName(str(write_field(FIELDS[name], Path("field"))))
    reader.Update()
    data = reader.GetOutput()
    if data.GetCellData().HasArray("velocity"):
        centres = core.vtkCellCenters()
        centres.SetInputData(data)
        centres.Update()
        data = centres.GetOutput()
    points = np.array([data.GetPoint(i) for i in range(data.GetNumberOfPoints())])
    for array, exact in (("velocity", wake), ("pressure", pressure)):
        assert np.allclose(arrays.vtk_to_numpy(data.GetPointData().GetArray(array)), exact(points), atol=1e-4)


@pytest.mark.parametrize("field, message", [
    (Grid(AXES[0], AXES[1], AXES[2], wake(NODES), time=500), "its time is 500"),
    (Grid(AXES[0], AXES[1], AXES[2], wake(NODES).swapaxes(0, 2)), r"as \(31, 27, 55, 3\) or \(30, 26"),
    (Grid(NODES[..., 0], AXES[1], AXES[2], wake(NODES)), "x must be one row"),
    (Mesh(POINTS, CELLS + 1, wake(POINTS)), "Count them from 0"),
    (Mesh(POINTS, CELLS[:, :3], wake(POINTS)), "4, 5, 6 or 8 corners"),
])
def test_a_field_that_does_not_fit_is_refused(field: Any, message: str) -> None:
    with pytest.raises(spherebench.InputError, match=message):
        spherebench.check(STEADY, "B", field=field)
