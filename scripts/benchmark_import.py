#!/usr/bin/python3
"""Measures `spherebench check` on long histories and on large fields.

Usage: scripts/benchmark_import.py [PROGRAM]

Needs python3-h5py and python3-vtk9, and 2 GB in the folder for temporary files.
"""

import functools
import importlib
import json
import multiprocessing
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable

# Case B's position, velocity and spin.
STATE = (19.259332, 13.176018, -267.82039, 0.103021, 0.070481, -1.358479, 0.007885, -0.011525, 0.000001)


def write_history(file: Path, rows: int) -> None:
    """Ten columns of nine digits, over 200 time units."""
    noise = random.Random(1)
    ends = [",".join(f"{value * noise.gauss(1, 1e-6):.9g}" for value in STATE) for _ in range(1000)]
    with file.open("w") as text:
        text.write("t,x,y,z,u,v,w,omega_x,omega_y,omega_z\n")
        text.writelines(f"{200 * row / rows:.9g},{ends[row % 1000]}\n" for row in range(rows))


def write_field(file: Path, across: int) -> None:
    """The paper's box in double precision, with a ball of reversed flow whose L_r is 1.6."""
    import h5py  # type: ignore
    import numpy as np

    x = (np.arange(across) + 0.5) * 5.34 / across
    z = (np.arange(3 * across) + 0.5) * 5.34 / across
    with h5py.File(file, "w") as snapshot:
        snapshot.attrs.update(kind="rectilinear", time=200, period=(5.34, 5.34, 0),
                              particle_position=(2.67, 2.67, 5.34), particle_velocity=STATE[3:6],
                              ambient_velocity=(0, 0, 0))
        along = np.array(STATE[3:6]) / np.linalg.norm(STATE[3:6])
        centre = np.array((2.67, 2.67, 5.34)) - 1.3 * along
        squares = (x[None, :] - centre[0]) ** 2 + (x[:, None] - centre[1]) ** 2
        for name, scale in zip("uvwp", (*STATE[3:6], 0.1)):
            for axis, nodes in zip("xyz", (x, x, z)):
                snapshot[f"{name}/{axis}"] = nodes
            values = snapshot.create_dataset(f"{name}/values", (len(z), across, across), "f8")
            for k, height in enumerate(z):
                values[k] = scale * (1 - np.tanh(squares + (height - centre[2]) ** 2 - 0.64))


def write_mesh(file: Path, cells: int, packed: bool = False) -> None:
    """The same wake in the cells of a shaken mesh of hexahedra, as VTK writes it."""
    import numpy as np

    sys.path.append(str(Path(__file__).parent.parent / "tests/fields"))
    meshes = importlib.import_module("meshes")
    across = round((cells / 3) ** (1 / 3) + 0.5)
    counts = (across + 1, across + 1, round(cells / across**2 + 0.5) + 1)
    axes = [np.linspace(-2.67, 2.67, counts[0])] * 2 + [np.linspace(-5.34, 10.66, counts[2])]
    points = meshes.lattice(axes) + STATE[:3]
    points += np.random.default_rng(1).uniform(-0.1, 0.1, points.shape) * 5.34 / across
    corners = meshes.hexahedra(counts)
    mesh = meshes.unstructured(points.astype(np.float32), {12: corners})
    centres = sum(points[corner] for corner in corners.T) / 8
    bubble = np.array(STATE[:3]) - 1.3 * np.array(STATE[3:6]) / np.linalg.norm(STATE[3:6])
    shape = 1 - np.tanh(((centres - bubble) ** 2).sum(axis=1) - 0.64)
    meshes.fill(mesh.GetCellData(), lambda _: (np.outer(shape, STATE[3:6]), 0.1 * shape), centres)
    writer = importlib.import_module("vtkmodules.vtkIOXML").vtkXMLUnstructuredGridWriter()
    settings = [] if packed else ["SetCompressorTypeToNone", "EncodeAppendedDataOff"]
    meshes.write(writer, mesh, str(file), *settings)


def prepare(write: Callable[[Path, int], None], file: Path, size: int) -> str:
    """Writes in another process, since a child's peak memory starts from its parent's."""
    writer = multiprocessing.Process(target=write, args=(file, size))
    writer.start()
    writer.join()
    if writer.exitcode != 0:
        sys.exit(f"{file} could not be written; see the message above.")
    return str(file)


def measure(label: str, program: str, folder: Path, *arguments: str) -> None:
    out = tempfile.mkdtemp(dir=folder)
    start = time.monotonic()
    child = subprocess.Popen([program, "check", *arguments, "--case", "B", "--out", out],
                             stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    usage = os.wait4(child.pid, 0)[2]
    seconds = time.monotonic() - start
    run = json.loads(Path(out, "report.json").read_text())["runs"][0]
    print(f"{label:24}{seconds:6.2f} s elapsed{usage.ru_utime + usage.ru_stime:6.2f} s of processor"
          f"{usage.ru_maxrss * 1024e-6:6.0f} MB  {run['verdict']}, L_r {run['measured'].get('L_r')}")


def main() -> None:
    built = Path(__file__).parent.parent / "build/bin/spherebench"
    program = sys.argv[1] if len(sys.argv) > 1 else str(built)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for rows in (10_000_000, 1_000_000, 10_000):
            measure(f"{rows:,} rows", program, folder, prepare(write_history, folder / "history.csv", rows))
        history = prepare(write_history, folder / "history.csv", 1000)
        field = prepare(write_field, folder / "field.h5", 256)
        measure("256 x 256 x 768 field", program, folder, history, "--field", field)
        os.remove(field)
        for packed, cells in ((False, 1_000_000), (False, 10_000_000), (True, 10_000_000)):
            mesh = prepare(functools.partial(write_mesh, packed=packed), folder / "mesh.vtu", cells)
            print(f"a .vtu of {os.path.getsize(mesh) / 1e6:.0f} MB, {'with zlib' if packed else 'raw'}:")
            centre = ",".join(map(str, STATE[:3]))
            measure(f"{cells:,} cells", program, folder, history, "--field", mesh,
                    "--sphere-position", centre)


if __name__ == "__main__":
    main()
