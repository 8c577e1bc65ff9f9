"""Writes one analytic flow with VTK's own writers, in every format that spherebench reads.

Usage: write_fields.py FOLDER [--tiny]

The flow is that of field_test.cpp, in SI units with y up, an inflow, and the sphere beside a periodic edge.
With --tiny the grids have five nodes a side, as seeds for fuzzing.
"""

import itertools
import os
import sys

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkRectilinearGrid, vtkUnstructuredGrid
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules import vtkIOLegacy, vtkIOParallelXML, vtkIOXML

DIAMETER = 0.002
SPEED = np.sqrt(0.5 * 9.81 * DIAMETER)
WIDTH = 4
TIME = 100 * DIAMETER / SPEED
# In the paper's units, along the file's axes.
CENTRE = np.array([3.9, 3.0, 0.2])
RELATIVE = np.array([0.075, -1.356, -0.1])
AMBIENT = np.array([0, 1.3, 0])


def flow(axes):
    """Reversed flow fills a ball of radius 0.8, centred 1.1 behind the sphere and 0.3 off its path."""
    points = np.stack(np.meshgrid(*axes[::-1], indexing="ij")[::-1], axis=-1).reshape(-1, 3)
    offset = points - CENTRE
    offset[:, ::2] = (offset[:, ::2] + WIDTH / 2) % WIDTH - WIDTH / 2
    along = RELATIVE / np.linalg.norm(RELATIVE)
    across = np.array([0, 1, 0]) - along[1] * along
    bubble = 0.3 * across / np.linalg.norm(across) - 1.1 * along
    shape = np.tanh(((offset - bubble) ** 2).sum(axis=1) - 0.64)
    velocity = AMBIENT + RELATIVE - shape[:, None] * RELATIVE
    pressure = 7 + RELATIVE @ RELATIVE / 2 * 0.1 * offset[:, 1]
    return velocity * SPEED, 1000 * pressure * SPEED**2


def named(values, name):
    array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    array.SetName(name)
    return array


def make_grid(image, cells, counts):
    nodes = [np.linspace(0, length, count + 1) for length, count in zip((WIDTH, 6, WIDTH), counts)]
    grid = vtkImageData() if image else vtkRectilinearGrid()
    grid.SetDimensions(*map(len, nodes))
    if image:
        grid.SetSpacing(*(axis[1] * DIAMETER for axis in nodes))
    else:
        nodes[1] += 0.2 * np.sin(nodes[1] * np.pi / 3)
        for axis, letter in zip(nodes, "XYZ"):
            getattr(grid, f"Set{letter}Coordinates")(named(axis * DIAMETER, letter))
    velocity, pressure = flow([(axis[1:] + axis[:-1]) / 2 for axis in nodes] if cells else nodes)
    data = grid.GetCellData() if cells else grid.GetPointData()
    data.SetScalars(named(np.ones(len(pressure), np.uint8), "solid fraction"))
    if image:
        data.SetVectors(named(velocity.astype(np.float32), "Velocity"))
        data.GetVectors().SetComponentName(0, "along x")
    else:
        for column, name in zip(velocity.T, ("u", "v", "w")):
            data.AddArray(named(column, name))
    data.AddArray(named(pressure.astype(np.float32), "p"))
    title = vtkStringArray()
    title.SetName("title")
    title.InsertNextValue("a settling sphere")
    grid.GetFieldData().AddArray(title)
    grid.GetFieldData().AddArray(named(np.array([TIME]), "TimeValue"))
    return grid


class Pieces(VTKPythonAlgorithmBase):
    """Gives a writer just the part of a grid that it asks for, as a parallel code would."""

    def __init__(self, grid):
        super().__init__(nInputPorts=0, outputType=grid.GetClassName())
        self.grid = grid

    def RequestInformation(self, request, inputs, outputs):
        info = outputs.GetInformationObject(0)
        info.Set(Pipeline.WHOLE_EXTENT(), self.grid.GetExtent(), 6)
        info.Set(self.CAN_PRODUCE_SUB_EXTENT(), 1)
        return 1

    def RequestData(self, request, inputs, outputs):
        output = self.GetOutputData(outputs, 0)
        output.DeepCopy(self.grid)
        output.Crop(outputs.GetInformationObject(0).Get(Pipeline.UPDATE_EXTENT()))
        return 1


def write(writer, source, name, *settings):
    if isinstance(source, Pieces):
        writer.SetInputConnection(source.GetOutputPort())
        writer.SetNumberOfPieces(4)
    else:
        writer.SetInputData(source)
    for setting in settings:
        getattr(writer, setting)()
    writer.SetFileName(name)
    if writer.Write() != 1:
        sys.exit(f"cannot write {name}")


def main():
    os.chdir(sys.argv[1])
    counts = (4, 4, 4) if "--tiny" in sys.argv else (32, 50, 36)
    encodings = {
        "ascii": ["SetDataModeToAscii"],
        "base64": ["SetDataModeToBinary", "SetCompressorTypeToNone"],
        "base64-zlib": ["SetDataModeToBinary", "SetHeaderTypeToUInt64"],
        "appended-lz4": ["SetCompressorTypeToLZ4"],
        "raw": ["EncodeAppendedDataOff", "SetCompressorTypeToNone", "SetByteOrderToBigEndian"],
        "raw-lzma": ["EncodeAppendedDataOff", "SetCompressorTypeToLZMA", "SetHeaderTypeToUInt64"],
    }
    for image, cells in itertools.product((True, False), repeat=2):
        grid = make_grid(image, cells, counts)
        kind, suffix = ("ImageData", "vti") if image else ("RectilinearGrid", "vtr")
        stem = f"{kind}-{'cells' if cells else 'points'}"
        write(vtkIOLegacy.vtkDataSetWriter(), grid, f"{stem}-ascii.vtk")
        write(vtkIOLegacy.vtkDataSetWriter(), grid, f"{stem}-binary.vtk", "SetFileTypeToBinary")
        serial = getattr(vtkIOXML, f"vtkXML{kind}Writer")
        for encoding, settings in encodings.items():
            write(serial(), grid, f"{stem}-{encoding}.{suffix}", *settings)
        write(serial(), Pieces(grid), f"{stem}-pieces.{suffix}")
        parallel = getattr(vtkIOParallelXML, f"vtkXMLP{kind}Writer")()
        parallel.SetEndPiece(3)
        parallel.SetUseSubdirectory(True)
        write(parallel, Pieces(grid), f"{stem}.p{suffix}")
    os.makedirs("refused", exist_ok=True)
    write(vtkIOXML.vtkXMLUnstructuredGridWriter(), vtkUnstructuredGrid(), "refused/mesh.vtu")
    write(vtkIOLegacy.vtkDataSetWriter(), vtkUnstructuredGrid(), "refused/mesh.vtk")


if __name__ == "__main__":
    main()
