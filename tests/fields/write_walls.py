"""Writes case A's snapshot of `sem` as other codes would, with their histories.

Usage: write_walls.py SNAPSHOT

The sphere falls through fluid at rest until t = 70. All fields are from t = 69.7, with 10 cells a diameter.
"""

import sys

import h5py
import meshes
import numpy as np
from meshes import Array
from vtkmodules import vtkCommonDataModel as model
from vtkmodules import vtkIOXML
from write_sem import RAW, read_flow

TIME = 69.7
with h5py.File(sys.argv[1]) as snapshot:
    VELOCITY = np.array([0, 0, snapshot.attrs["particle_velocity"][2]])
FLOW = read_flow(sys.argv[1])
AXES = [np.arange(40) / 10 - 1.93, np.arange(40) / 10 - 1.96, np.arange(150) / 10 - 4.97]
POINTS = meshes.lattice(AXES)
RADIUS = np.linalg.norm(POINTS, axis=1)
SOLID = RADIUS < 0.5


def fluid(points: Array) -> tuple[Array, Array]:
    """Within the sphere, the values of the wall."""
    return FLOW(points * np.maximum(0.5 / np.linalg.norm(points, axis=1), 1)[:, None])


U, P = fluid(POINTS)


def height(time: Array | float) -> Array:
    return np.asarray(VELOCITY[2] * (time - 2 * (1 - np.exp(-time / 2))))


def filled(velocity: Array | float | None, pressure: float | None) -> tuple[Array, Array]:
    """None is a flow that runs on through the wall, as it does with an immersed boundary."""
    swirl = VELOCITY + np.cross([0, 1, 0], POINTS) * (0.5 - RADIUS)[:, None]
    return (np.where(SOLID[:, None], swirl if velocity is None else velocity, U),
            np.where(SOLID, 2 * RADIUS * P if pressure is None else pressure, P))


def write(name: str, values: tuple[Array, Array], shift: Array | float = 0, **attributes: float) -> None:
    shape = [len(axis) for axis in AXES[::-1]]
    centre = np.array([0, 0, height(TIME)]) + shift
    with h5py.File(f"{name}.h5", "w") as file:
        for letter, axis, origin in zip("xyz", AXES, centre):
            file[letter] = axis + origin
        file["velocity"], file["p"] = values[0].reshape(*shape, 3), values[1].reshape(shape)
        file.attrs.update(attributes)


def write_mesh(name: str, keep_solid: bool) -> None:
    """The part around the sphere, as shaken tetrahedra."""
    axes = [AXES[0][6:-6], AXES[1][6:-6], AXES[2][26:76]]
    points = meshes.lattice(axes)
    cells = meshes.split(meshes.hexahedra([len(axis) for axis in axes]), meshes.TETRAHEDRA)
    points += np.random.default_rng(1).uniform(-0.01, 0.01, points.shape)
    if not keep_solid:
        cells = cells[np.linalg.norm(points[cells].mean(axis=1), axis=1) > 0.5]
    outside = (np.linalg.norm(points, axis=1) > 0.5) | (not keep_solid)
    velocity, pressure = fluid(points)
    mesh = meshes.unstructured(points + [0, 0, height(TIME)], {model.VTK_TETRA: cells})
    meshes.fill(mesh.GetPointData(), lambda _: (velocity * outside[:, None], pressure * outside), points)
    meshes.write(vtkIOXML.vtkXMLUnstructuredGridWriter(), mesh, f"{name}.vtu", *RAW)


def write_histories() -> None:
    time = np.arange(701) / 10
    rows = np.zeros((len(time), 10))
    rows[:, 0], rows[:, 3], rows[:, 6] = time, height(time), VELOCITY[2] * (1 - np.exp(-time / 2))
    np.savetxt("fall.csv", rows, delimiter=",", header="t,x,y,z,u,v,w,omega_x,omega_y,omega_z", comments="")
    rows[:, 3] = height(TIME)
    np.savetxt("followed.csv", rows[::5, :7], delimiter=",", header="t,x,y,z,u,v,w", comments="")


def main() -> None:
    write_histories()
    spinning = VELOCITY + np.cross([0, 0.03, 0], POINTS)
    blended = np.where(RADIUS[:, None] < 0.44, VELOCITY, filled(None, None)[0])
    for name, values in {"zeros": filled(0, 0), "nan": filled(np.nan, np.nan), "marker": filled(-999, None),
                         "rigid": filled(spinning, None), "constant": filled(None, 3),
                         "diffuse": filled(None, None), "blended": filled(blended, None)}.items():
        write(name, values)
    velocity, pressure = filled(0, 0)
    write("timed", (velocity, pressure), time=TIME)
    write("mistimed", (velocity, pressure), time=TIME - 0.5)
    write("aside", filled(np.nan, np.nan), shift=np.array([0.6, 0, 0]))
    write("pascal", (velocity, 1000 * pressure), time=TIME)
    write("suction", (velocity, -pressure), time=TIME)
    for name, factor in ("wrapped", 1), ("wrapped-wrong", np.exp(-np.maximum(POINTS[:, 2:] - 2.45, 0))):
        write(name, (np.roll(velocity * factor, 75 * 1600, 0), np.roll(pressure, 75 * 1600)),
              shift=np.array([0, 0, -7.5]), time=TIME)
    write_mesh("tetrahedra", True)
    write_mesh("hollow", False)


if __name__ == "__main__":
    main()
