"""Writes one history with NumPy and h5py, in many layouts, into the current folder.

Row i holds t = i + 1, and the numbers 10 i + 1 to 10 i + 9 as position, velocity and spin.
"""
from typing import Any

import h5py
import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

NAMES = "t x y z u v w omega_x omega_y omega_z".split()
table = np.arange(120.0).reshape(12, 10)
table[:, 0] = np.arange(1, 13)
vectors = {"time": table[:, 0], "position": table[:, 1:4], "velocity": table[:, 4:7], "omega": table[:, 7:]}


def records(dtype: DTypeLike, **members: ArrayLike) -> NDArray[Any]:
    array = np.zeros(12, dtype)
    for name, values in members.items():
        array[name] = values
    return array


scalars = records([("label", "S3")] + [(name, "f8") for name in NAMES], **dict(zip(NAMES, table.T)))
mixed = np.dtype([("flag", "?"), ("time", ">i2"), ("grid", "f4", (2, 2)), ("position", ">f4", 3),
                  ("velocity", "f8", 3), ("omega", "u1", 3)], align=True)
xyz = [(axis, "f8") for axis in "xyz"]
nested = records([("time", "f8"), ("position", xyz), ("velocity", xyz), ("omega", xyz)], time=table[:, 0])
for name in ("position", "velocity", "omega"):
    for axis, values in zip("xyz", vectors[name].T):
        nested[name][axis] = values
two = np.stack([np.zeros_like(scalars), scalars], axis=1)

np.save("good-plain", table)
np.save("good-transposed", table.T)
np.save("good-fortran-order", np.asfortranarray(table))
np.save("good-big-endian-single", table.astype(">f4"))
np.save("good-integers", table.astype("i4"))
np.save("good-scalars", scalars)
np.save("good-mixed", records(mixed, **vectors))
np.save("good-nested", nested)
odd = [("it's \"x\" (1)", "U2"), ("when", "M8[s]"), (("Title", "t"), "f8")] + [(n, "f8") for n in NAMES[1:]]
odd[-1] = ("ω_z", "f8")
with open("good-version-3.npy", "wb") as file:
    values = dict(zip(NAMES[:-1] + ["ω_z"], table.T))
    np.lib.format.write_array(file, records(odd, **values), version=(3, 0))
np.savez("good-vectors", note="text", settings={"pickled": 1}, field=np.zeros((4, 4, 4, 3)), **vectors)
np.savez_compressed("good-columns", **dict(zip(NAMES, table.T)))
np.savez("good-unnamed", table)
np.savez("good-records", sphere=scalars)
with_units = {"time (s)": table[:, 0], "position [m]": table[:, 1:4], "velocity [m/s]": table[:, 4:7],
              "omega [rad/s]": table[:, 7:]}
np.savez("good-units", **with_units)
np.save("two-plain", np.stack([0 * table, table], axis=1))
np.save("two-records", two)
np.save("negative", np.array([[time, -1, -200, -32768] for time in range(4)], "i2"))
np.save("pickled", np.array([{}, {}]))
np.save("seven", table[:, :7])
np.savez_compressed("bomb", t=np.zeros(9_000_000), w=np.zeros(9_000_000, "i1"))

for name, array in {"good-scalars": scalars, "good-mixed": records(mixed, **vectors), "good-nested": nested,
                    "two-records": two}.items():
    with h5py.File(name + ".h5", "w") as store:
        store.create_dataset("run/sphere", data=array, compression="gzip")
