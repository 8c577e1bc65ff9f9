"""Histories and flows whose right results are known."""
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

ROOT = Path(__file__).resolve().parents[2]
B_FILE = ROOT / "tests/samples/B.csv"
B_NAMES = "t x y z u v w omega_x omega_y omega_z".split()
B_TABLE = np.loadtxt(B_FILE, delimiter=",", skiprows=1)
B_VECTORS = {"t": B_TABLE[:, 0], "position": B_TABLE[:, 1:4], "velocity": B_TABLE[:, 4:7],
             "omega": B_TABLE[:, 7:]}
#: Of tests/samples/README.md.
B_VALUES = {"u_pV": -1.3585, "u_pH": 0.1248, "omega_pH": 0.0140}

VELOCITY = np.array([0.1245, 0, -1.356])
TIMES = np.arange(0, 100.1, 0.25)
#: A sphere that reaches the origin at t = 100.
STEADY = {"t": TIMES, "position": np.outer(TIMES - 100, VELOCITY),
          "velocity": np.tile(VELOCITY, (len(TIMES), 1))}
#: The fluid overtakes the sphere within 0.8 of a point that lies 1.329 behind its centre.
WAKE_LENGTH = 1.329 + 0.8 - 0.5


def wake(points: Array) -> Array:
    middle = -1.329 * VELOCITY / np.linalg.norm(VELOCITY)
    return np.asarray((1 - np.tanh(((points - middle) ** 2).sum(-1) - 0.8**2))[..., None] * VELOCITY)


def points_of(*axes: Array) -> Array:
    return np.stack(np.meshgrid(*axes, indexing="ij"), -1)
