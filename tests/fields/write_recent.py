"""Writes the field of quadratic.py with AMReX, and in the forms that Debian's VTK 9.1 cannot write.

Usage: write_recent.py FOLDER [--tiny]
"""

import os
import sys
from typing import Any

import amrex.space3d as amrex
import meshes
import numpy as np
import write_vtk
from meshes import write
from quadratic import CELLS, LEVELS, NODES, ORIGIN, SPACING, TIME, TIMES, flow
from vtkmodules import vtkCommonDataModel as model
from vtkmodules import vtkIOHDF, vtkIOXdmf2, vtkIOXdmf3, vtkIOXML
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline


class Steps(VTKPythonAlgorithmBase):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(nInputPorts=0, outputType="vtkUnstructuredGrid")

    def RequestInformation(self, request: Any, inputs: Any, outputs: Any) -> int:
        outputs.GetInformationObject(0).Set(Pipeline.TIME_STEPS(), TIMES, len(TIMES))
        outputs.GetInformationObject(0).Set(Pipeline.TIME_RANGE(), TIMES, 2)
        return 1

    def RequestData(self, request: Any, inputs: Any, outputs: Any) -> int:
        time = outputs.GetInformationObject(0).Get(Pipeline.UPDATE_TIME_STEP())
        self.GetOutputData(outputs, 0).ShallowCopy(write_vtk.tetrahedra(time / TIME))
        return 1


def write_plotfile() -> None:
    geometries, levels = [], []
    for level, boxes in enumerate(LEVELS):
        domain = amrex.Box(amrex.IntVect(0), amrex.IntVect(*(count * 2**level - 1 for count in CELLS)))
        geometries.append(amrex.Geometry(domain, amrex.RealBox(*ORIGIN, *(x[-1] for x in NODES)),
                                         0, [0, 0, 0]))
        listed = amrex.BoxArray(amrex.Vector_Box(
            [amrex.Box(amrex.IntVect(*box[:3]), amrex.IntVect(*(end - 1 for end in box[3:])))
             for box in boxes]))
        levels.append(amrex.MultiFab(listed, amrex.DistributionMapping(listed), 4, 0))
        for box, array in zip(boxes, levels[-1].to_numpy()):
            cells = meshes.lattice([np.arange(first, end) + 0.5 for first, end in zip(box[:3], box[3:])])
            values = np.column_stack(flow(ORIGIN + cells * SPACING / 2**level))
            array[...] = values.reshape(array.shape, order="F")
    names = amrex.Vector_string(["x_velocity", "y_velocity", "z_velocity", "pressure"])
    amrex.write_multi_level_plotfile("plt00010", levels, names, geometries, TIME, [10, 20],
                                     [amrex.IntVect(2)])


def main() -> None:
    os.chdir(sys.argv[1])
    write(vtkIOXML.vtkXMLUnstructuredGridWriter(), write_vtk.polyhedra(), "faces.vtu")
    ranks = model.vtkPartitionedDataSet()
    for rank in (0, 1):
        ranks.SetPartition(rank, write_vtk.half(rank == 1))
    blocks = model.vtkMultiBlockDataSet()
    for rank in (0, 1):
        blocks.SetBlock(rank, write_vtk.half(rank == 1))
    for name, dataset in (("mixed", write_vtk.mixed()), ("polyhedra", write_vtk.polyhedra()),
                          ("ranks", ranks), ("blocks", blocks)):
        write(vtkIOHDF.vtkHDFWriter(), dataset, f"{name}.vtkhdf")
    for make in (write_vtk.mixed, write_vtk.polyhedra, write_vtk.curvilinear, write_vtk.image):
        write(vtkIOXdmf3.vtkXdmf3Writer(), make(), f"{make.__name__}-3.xmf")
        if make != write_vtk.polyhedra:
            write(vtkIOXdmf2.vtkXdmfWriter(), make(), f"{make.__name__}-2.xmf")
    source, writer = Steps(), vtkIOHDF.vtkHDFWriter()
    writer.SetInputConnection(source.GetOutputPort())
    writer.SetFileName("steps.vtkhdf")
    writer.SetWriteAllTimeSteps(True)
    writer.Write()
    amrex.initialize([])
    write_plotfile()
    amrex.finalize()


if __name__ == "__main__":
    main()
