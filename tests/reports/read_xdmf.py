"""Readers of an XDMF file. Each returns the grid's dimensions, its points, and its arrays by name."""
import itertools
import os
import xml.etree.ElementTree as tree

import h5py


def by_the_format(file):
    """Follows the file's own statements: dimensions run z, y, x, and a precision is in bytes."""
    def load(item):
        name, dataset = item.text.split(":")
        with h5py.File(name) as data:
            values = data[dataset][...]
        assert values.shape == tuple(map(int, item.get("Dimensions").split()))
        assert values.itemsize == int(item.get("Precision"))
        return values

    grid = tree.parse(file).find("Domain/Grid")
    x, y, z = (load(item).tolist() for item in grid.find("Geometry"))
    assert grid.find("Topology").get("Dimensions") == f"{len(z)} {len(y)} {len(x)}"
    points = [point[::-1] for point in itertools.product(z, y, x)]
    arrays = {a.get("Name"): load(a[0]).reshape(len(points), -1).tolist() for a in grid.iter("Attribute")}
    return (len(x), len(y), len(z)), points, arrays


def by_vtk(reader, file):
    # vtkXdmf3Reader finds no data beside a bare file name.
    reader.SetFileName(os.path.abspath(file))
    reader.Update()
    grid = reader.GetOutputDataObject(0)
    indices = range(grid.GetNumberOfPoints())
    arrays = map(grid.GetPointData().GetArray, range(grid.GetPointData().GetNumberOfArrays()))
    return (grid.GetDimensions(), [grid.GetPoint(i) for i in indices],
            {array.GetName(): [array.GetTuple(i) for i in indices] for array in arrays})


def by_xdmf2(file):
    from vtkmodules import vtkCommonDataModel, vtkIOXdmf2  # noqa: F401
    return by_vtk(vtkIOXdmf2.vtkXdmfReader(), file)


def by_xdmf3(file):
    from vtkmodules import vtkCommonDataModel, vtkIOXdmf3  # noqa: F401
    return by_vtk(vtkIOXdmf3.vtkXdmf3Reader(), file)
