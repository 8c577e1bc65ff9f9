"""Writes one axisymmetric flow as a plane or a wedge, in every format and layout that can hold it.

Usage: write_planes.py FOLDER

A file's name starts with its axis, and has "swirl" if it holds the velocity around the axis. The fields reach
from 1 to 3 along the axis, and to 2 from it. With a along the axis and r from it, the flow is quadratic:
u_a = a^2 + r^2, u_r = a r, u_theta = 2 r and p = a - r^2.
"""

import os
import sys
from pathlib import Path
from typing import Any

import h5py
import meshes
import numpy as np
from meshes import Array, named, write
from vtkmodules import vtkCommonDataModel as model
from vtkmodules import vtkIOLegacy, vtkIOXML

ALONG = np.linspace(1, 3, 7)
RADII = np.linspace(0, 2, 6)
ZERO = np.zeros(1)


def flow(points: Array, axis: int, swirl: float = 0) -> tuple[Array, Array]:
    along = np.eye(3)[axis]
    a = points[:, axis:axis + 1]
    away = points - a * along
    squared = (away**2).sum(axis=1, keepdims=True)
    return (a * a + squared) * along + a * away + 2 * swirl * np.cross(along, away), (a - squared)[:, 0]


def fill(data: Any, sites: Array, axis: int, components: str = "xyz", swirl: float = 0) -> None:
    velocity, pressure = flow(sites, axis, swirl)
    data.AddArray(named(velocity[:, ["xyz".index(letter) for letter in components]], "U"))
    data.AddArray(named(pressure, "p"))


def quadrilaterals(columns: int, rows: int) -> Array:
    return meshes.hexahedra([columns, rows, 2])[:, :4]


def centres(axes: list[Array]) -> Array:
    return meshes.lattice([meshes.middles(axis) if len(axis) > 1 else axis for axis in axes])


def rectilinear(axes: list[Array]) -> Any:
    grid = model.vtkRectilinearGrid()
    grid.SetDimensions(*map(len, axes))
    for axis, letter in zip(axes, "XYZ"):
        getattr(grid, f"Set{letter}Coordinates")(named(axis, letter))
    return grid


def write_grids() -> None:
    layouts = {"x-half": [ALONG, RADII, ZERO], "x-below": [ALONG, -RADII[::-1], ZERO],
               "x-descending": [ALONG, -RADII, ZERO], "x-whole": [ALONG, np.linspace(-2, 2, 10), ZERO],
               "x-layer": [ALONG, RADII, np.array([-1e-3, 1e-3])], "y-half": [RADII, ALONG, ZERO],
               "z-from-x": [RADII, ZERO, ALONG], "z-from-y": [ZERO, RADII, ALONG],
               "x-off-axis": [ALONG, np.arange(6) * 0.4 + 0.2, ZERO]}
    for name, axes in layouts.items():
        axis = "xyz".index(name[0])
        plane = "".join(letter for letter, nodes in zip("xyz", axes) if len(nodes) > 2)
        grid = rectilinear(axes)
        fill(grid.GetPointData(), meshes.lattice(axes), axis, plane)
        write(vtkIOLegacy.vtkDataSetWriter(), grid, f"{name}-points.vtk")
        grid = rectilinear(axes)
        fill(grid.GetCellData(), centres(axes), axis, swirl=1)
        write(vtkIOXML.vtkXMLRectilinearGridWriter(), grid, f"{name}-swirl.vtr")
    blocks = model.vtkMultiBlockDataSet()
    levels = (((1, 0, 0), 0.4, (6, 6, 1)), ((1.8, 0, 0), 0.2, (5, 5, 1)))
    for index, (origin, step, counts) in enumerate(levels):
        image = model.vtkImageData()
        image.SetOrigin(*origin)
        image.SetSpacing(step, step, 1)
        image.SetDimensions(*counts)
        fill(image.GetCellData(), centres([x + step * np.arange(n) for x, n in zip(origin, counts)]), 0, "xy")
        blocks.SetBlock(index, image)
    write(vtkIOXML.vtkXMLMultiBlockDataWriter(), blocks, "x-refined.vtm")


def write_flat_meshes() -> None:
    points = meshes.lattice([ALONG, RADII, ZERO])
    quads = quadrilaterals(len(ALONG), len(RADII))
    inner = (points[:, 0] > 1) & (points[:, 0] < 3) & (points[:, 1] > 0) & (points[:, 1] < 2)
    shaken = points + inner[:, None] * np.random.default_rng(1).uniform(-0.08, 0.08, points.shape) * [1, 1, 0]
    triangles = meshes.split(quads, ((0, 1, 2), (0, 2, 3)))
    mesh = meshes.unstructured(shaken, {model.VTK_TRIANGLE: triangles})
    fill(mesh.GetCellData(), shaken[triangles].mean(axis=1), 0, "xy")
    write(vtkIOXML.vtkXMLUnstructuredGridWriter(), mesh, "x-triangles.vtu")

    mesh = meshes.unstructured(points, {model.VTK_PIXEL: quads[:, [0, 1, 3, 2]]})
    for name, values in zip(("U", "V", "P"), (*flow(points, 0)[0].T[:2], flow(points, 0)[1])):
        mesh.GetPointData().AddArray(named(values, name))
    write(vtkIOLegacy.vtkDataSetWriter(), mesh, "x-pixels.vtk")

    # A slice at 60 degrees around the axis.
    tilted = shaken @ np.array([[1, 0, 0], [0, 0.5, 0.75**0.5], [0, 0, 0]])
    surface = meshes.with_points(model.vtkPolyData(), tilted)
    surface.SetLines(meshes.cell_array([quads[:2, :2]]))
    surface.SetPolys(meshes.cell_array([quads]))
    fill(surface.GetPointData(), tilted, 0, swirl=1)
    write(vtkIOXML.vtkXMLPolyDataWriter(), surface, "x-slice-swirl.vtp")
    write(vtkIOLegacy.vtkDataSetWriter(), surface, "x-slice-swirl.vtk")
    Path("x-slices-swirl.pvd").write_text(
        '<VTKFile type="Collection"><Collection><DataSet timestep="1" file="x-slice-swirl.vtp"/>'
        '</Collection></VTKFile>')
    grid = meshes.with_points(model.vtkStructuredGrid(), shaken)
    grid.SetDimensions(len(ALONG), len(RADII), 1)
    fill(grid.GetPointData(), shaken, 0)
    write(vtkIOXML.vtkXMLStructuredGridWriter(), grid, "x-curvilinear.vts")


def write_wedges() -> None:
    for name, middle in (("x-wedge", 0), ("y-wedge", 2.5), ("z-wedge", 47), ("x-wedge-below", 180)):
        axis = "xyz".index(name[0])
        a, r, angle = meshes.lattice([ALONG, RADII, np.radians(middle + np.array([-2.5, 2.5]))]).T
        points = np.roll(np.stack([a, r * np.cos(angle), r * np.sin(angle)], axis=1), axis, axis=1)
        cells = meshes.hexahedra([len(ALONG), len(RADII), 2])
        for place, sites in (("Cell", meshes.centroids(points, cells)), ("Point", points)):
            mesh = meshes.unstructured(points, {model.VTK_HEXAHEDRON: cells})
            fill(getattr(mesh, f"Get{place}Data")(), sites, axis, swirl=1)
            write(vtkIOXML.vtkXMLUnstructuredGridWriter(), mesh, f"{name}-{place}-swirl.vtu")


def write_hdf5() -> None:
    def table(axial: Array, radial: Array) -> Array:
        """u_a, u_r, u_theta and p, each as [r][a]."""
        velocity, pressure = flow(meshes.lattice([axial, radial, ZERO]), 0, 1)
        return np.array([*velocity.T, pressure]).reshape(4, len(radial), len(axial))

    u, v, w, p = table(ALONG, RADII)
    faces = np.linspace(1, 3, 9)
    x, r = meshes.middles(faces), meshes.middles(RADII)
    files: dict[str, dict[str, Array]] = {
        "x-plain": {"x": ALONG, "y": RADII, "u": u, "v": v, "p": p},
        "x-vectors": {"x": ALONG, "y": RADII, "z": ZERO, "velocity": np.stack([u, v], axis=-1)[None],
                      "p": p[None]},
        "y-transposed": {"x": RADII, "y": ALONG, "velocity": np.stack([v, u]), "p": p},
        "z-cylindrical-swirl": {"r": RADII, "z": ALONG, "u_r": v.T, "u_z": u.T, "u_theta": w.T, "p": p.T},
        "x-staggered": {"xc": x, "yc": r, "xu": faces, "yv": RADII, "u": table(faces, r)[0],
                        "v": table(x, RADII)[1], "p": table(x, r)[3]}}
    for name, datasets in files.items():
        with h5py.File(f"{name}.h5", "w") as file:
            file.update(datasets)
    with h5py.File("x-image.vtkhdf", "w") as file:
        root = file.create_group("VTKHDF")
        root.attrs.update(Version=[1, 0], Type=np.bytes_("ImageData"), WholeExtent=[0, 6, 0, 5, 0, 0],
                          Origin=[1.0, 0, 0], Spacing=[1 / 3, 0.4, 1])
        root.update({"PointData/U": np.stack([u, v], axis=-1), "PointData/p": p})

    def item(values: Array) -> str:
        return (f'<DataItem Dimensions="{" ".join(map(str, values.shape))}">'
                f'{" ".join(map(str, values.ravel()))}</DataItem>')

    points = meshes.lattice([ALONG, RADII])
    grids = "".join(
        '<Grid GridType="Collection" CollectionType="Temporal"><Grid><Time Value="1"/>'
        f'<Topology Type="2DSMesh" Dimensions="6 7"/><Geometry Type="XY">{item(points)}</Geometry>'
        f'<Attribute Name="{name}">{item(values)}</Attribute></Grid></Grid>'
        for name, values in (("p", p), ("u", u), ("v", v)))
    Path("x-functions.xmf").write_text(f"<Xdmf><Domain>{grids}</Domain></Xdmf>")
    for name, topology, geometry in (
            ("even", '<Topology Type="2DCoRectMesh" Dimensions="6 7"/>',
             f'"ORIGIN_DXDY">{item(np.array([0, 1]))}{item(np.array([0.4, 1 / 3]))}'),
            ("rectilinear", '<Topology Type="2DRectMesh" Dimensions="6 7"/>',
             f'"VXVY">{item(ALONG)}{item(RADII)}'),
            ("curvilinear", '<Topology Type="2DSMesh" Dimensions="6 7"/>',
             f'"X_Y">{item(points[:, 0])}{item(points[:, 1])}'),
            ("cells", f'<Topology Type="Quadrilateral">{item(quadrilaterals(7, 6))}</Topology>',
             f'"XY">{item(points)}')):
        Path(f"x-{name}.xmf").write_text(
            f'<Xdmf><Domain><Grid>{topology}<Geometry Type={geometry}</Geometry>'
            '<Attribute Name="U" Type="Vector">'
            f'<DataItem ItemType="Function" Function="JOIN($0, $1)">{item(u)}{item(v)}</DataItem></Attribute>'
            f'<Attribute Name="p">{item(p)}</Attribute></Grid></Domain></Xdmf>')


def write_plotfile() -> None:
    """AMReX's (r, z) coordinates, on one level in two boxes."""
    Path("y-plt/Level_0").mkdir(parents=True)
    boxes = [f"((0,{first}) (4,{first + 3}) (0,0))" for first in (0, 4)]
    Path("y-plt/Header").write_text(
        "HyperCLaw-V1.1\n3\nx_velocity\ny_velocity\np\n2\n2.5\n0\n0 1 \n2 3 \n\n((0,0) (4,7) (0,0)) \n0 \n"
        "0.4 0.25 \n1\n0\n0 2 2.5\n0\n0 2\n1 2\n0 2\n2 3\nLevel_0/Cell\n")
    for index, box in enumerate(boxes):
        velocity, pressure = flow(centres([RADII, np.linspace(1, 2, 5) + index, ZERO]), 1)
        Path(f"y-plt/Level_0/Cell_D_0000{index}").write_bytes(
            f"FAB ((8, (64 11 52 0 1 12 0 1023)),(8, (8 7 6 5 4 3 2 1))){box} 3\n".encode()
            + np.array([*velocity.T[:2], pressure], "<f8").tobytes())
    Path("y-plt/Level_0/Cell_H").write_text(f"1\n1\n3\n0\n(2 0\n{boxes[0]}\n{boxes[1]}\n)\n2\n"
                                            "FabOnDisk: Cell_D_00000 0\nFabOnDisk: Cell_D_00001 0\n")


def main() -> None:
    os.chdir(sys.argv[1])
    write_grids()
    write_flat_meshes()
    write_wedges()
    write_hdf5()
    write_plotfile()


if __name__ == "__main__":
    main()
