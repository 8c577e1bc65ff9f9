"""Writes the field of quadratic.py with h5py: as plain datasets, under XDMF, and as VTKHDF.

Usage: write_hdf5.py FOLDER [--tiny]
"""

import os
import sys
from pathlib import Path
from typing import Sequence

import h5py
import meshes
import numpy as np
from meshes import Array
from quadratic import CELLS, NODES, ORIGIN, SPACING, TIME, TIMES, flow

CENTRES = [meshes.middles(nodes) for nodes in NODES]
POINTS = meshes.lattice(NODES)


def on_grid(axes: Sequence[Array]) -> Array:
    """u, v, w and p, each by z, y and x."""
    return np.column_stack(flow(meshes.lattice(axes))).T.reshape(4, *(len(axis) for axis in axes[::-1]))


def write_plain() -> None:
    values = on_grid(NODES)
    with h5py.File("plain.h5", "w", userblock_size=512) as file:
        file.attrs.update(format=7, time=TIME)
        for name, data in zip("xyzuvwp", [*NODES, *values]):
            file.create_dataset(name, data=data, compression="lzf")
    with h5py.File("transposed.h5", "w") as file:
        file.update({f"grid/{name}": nodes for name, nodes in zip("XYZ", NODES)}, time=TIME)
        file.create_dataset("flow/velocity", data=values[:3].T.astype(">f4"), compression="gzip")
        file["flow/pressure"] = values[3].T
    with h5py.File("planar.h5", "w") as file:
        file.update(zip("xyz", NODES), U=values[None, :3], p=values[None, 3])


def item(source: str, *shape: int, more: str = 'Format="HDF"') -> str:
    return f'<DataItem Dimensions="{" ".join(map(str, shape))}" {more}>{source}</DataItem>\n'


def attribute(name: str, centre: str, content: str) -> str:
    kind = "Vector" if name == "U" else "Scalar"
    return f'<Attribute Name="{name}" AttributeType="{kind}" Center="{centre}">\n{content}</Attribute>\n'


def write_xdmf(name: str, grids: str, head: str = "") -> None:
    Path(name).write_text(f'<?xml version="1.0"?>\n{head}<Xdmf Version="3.0" '
                          f'xmlns:xi="http://www.w3.org/2001/XInclude">\n'
                          f'<Domain>\n{grids}</Domain>\n</Xdmf>\n')


def write_xdmf_grids() -> None:
    shape = CELLS[::-1]
    topology = f'<Topology TopologyType="3DCoRectMesh" Dimensions="{" ".join(str(n + 1) for n in shape)}"/>\n'
    geometry = '<Geometry GeometryType="ORIGIN_DXDYDZ">\n' + "".join(
        item(" ".join(map(str, vector[::-1])), 3, more='Format="XML"') for vector in (ORIGIN, SPACING))
    start = f'<Grid>\n<Time Value="{TIME}"/>\n{topology}{geometry}</Geometry>\n'
    values = on_grid(CENTRES)

    values.astype(">f8").tofile("parts/values.raw")
    raw = 'Format="Binary" Precision="8" Endian="Big" Seek="{}"'
    write_xdmf("raw.xmf", start + "".join(
        attribute(name, "Cell", item("parts/values.raw", *shape, more=raw.format(c * values[0].nbytes)))
        for c, name in enumerate("uvwp")) + "</Grid>\n")

    with h5py.File("parts/grid.h5", "w") as file:
        file.update(zip("uvw", values), all=np.moveaxis(values, 0, -1))
    joined = item("".join(item(f"&Heavy;:/{name}", *shape) for name in "uvw"), *shape, 3,
                  more='ItemType="Function" Function="JOIN($0, $1, $2)"')
    slab = item("0 0 0 3 1 1 1 1 {} {} {} 1".format(*shape), 3, 4, more='Format="XML"')
    part = item(slab + item("&Heavy;:/all", *shape, 4), *shape, more='ItemType="HyperSlab"')
    write_xdmf("joined.xmf",
               start + attribute("U", "Cell", joined) + attribute("p", "Cell", part) + "</Grid>\n",
               '<!DOCTYPE Xdmf SYSTEM "Xdmf.dtd" [<!ENTITY Heavy "parts/grid.h5">]>\n')


def write_xdmf_series(cells: Array) -> None:
    """A mesh that its times share, in the way of DOLFINx."""
    grids = ""
    with h5py.File("parts/mesh.h5", "w") as file:
        file.update(points=POINTS, cells=cells)
        for time in TIMES:
            grids += (f'<Grid><xi:include xpointer="xpointer(/Xdmf/Domain/Grid[@GridType=\'Uniform\'][1]/'
                      f'*[self::Topology or self::Geometry])"/>\n<Time Value="{time}"/>\n')
            for name, values in zip("Up", flow(POINTS)):
                file[f"{name}/{time}"] = values * time / TIME
                grids += attribute(name, "Node", item(f"parts/mesh.h5:/{name}/{time}", *values.shape))
            grids += "</Grid>\n"
    write_xdmf("series.xdmf", '<Grid GridType="Uniform">\n<Topology TopologyType="Tetrahedron">\n'
               f'{item("parts/mesh.h5:/cells", *cells.shape)}</Topology>\n<Geometry GeometryType="XYZ">\n'
               f'{item("parts/mesh.h5:/points", *POINTS.shape)}</Geometry>\n</Grid>\n'
               f'<Grid GridType="Collection" CollectionType="Temporal">\n{grids}</Grid>\n')


def write_vtk_image() -> None:
    values = on_grid(NODES)
    with h5py.File("image.vtkhdf", "w") as file:
        group = file.create_group("VTKHDF")
        group.attrs.update(Version=(1, 0), Type=np.bytes_("ImageData"), Origin=ORIGIN, Spacing=SPACING,
                           WholeExtent=(0, CELLS[0], 0, CELLS[1], 0, CELLS[2]), Direction=np.eye(3).ravel())
        group.update({"PointData/U": np.moveaxis(values[:3], 0, -1), "PointData/p": values[3]})


def main() -> None:
    os.chdir(sys.argv[1])
    os.makedirs("parts", exist_ok=True)
    write_plain()
    write_xdmf_grids()
    write_xdmf_series(meshes.split(meshes.hexahedra([count + 1 for count in CELLS]), meshes.TETRAHEDRA))
    write_vtk_image()
    # Each component on its own faces, with a layer of halo cells, so that all cover the box.
    centres = [np.r_[2 * x[0] - x[1], x, 2 * x[-1] - x[-2]] for x in CENTRES]
    with h5py.File("staggered.h5", "w") as file:
        file.update(zip(("xc", "yc", "zc", "xu", "yv", "zw"), centres + NODES), p=on_grid(centres)[3])
        for c, name in enumerate("uvw"):
            file[name] = on_grid([NODES[axis] if axis == c else centres[axis] for axis in range(3)])[c]


if __name__ == "__main__":
    main()
