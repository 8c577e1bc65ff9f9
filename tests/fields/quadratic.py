"""The field of the tests of formats: a quadratic in a box, which every mesh samples exactly.

With --tiny on the command line the box has very few cells, for the seeds of fuzzing.
"""

import sys

import numpy as np
import numpy.typing as npt

ORIGIN = np.array([1.0, 2.0, -1.0])
TINY = "--tiny" in sys.argv
CELLS = (2, 2, 2) if TINY else (8, 6, 10)
SPACING = np.array([2.0, 3.0, 4.0]) / CELLS
NODES = [start + step * np.arange(count + 1) for start, step, count in zip(ORIGIN, SPACING, CELLS)]
# In a series the values grow with the time, and are these at this one.
TIME = 2.5
TIMES = (1.0, TIME)
# A coarse level in two boxes and a fine one, each by its first cell and the one past the last.
LEVELS = ([(0, 0, 0, *CELLS[:2], CELLS[2] // 2), (0, 0, CELLS[2] // 2, *CELLS)],
          [(0, 0, 0, 2, 2, 2) if TINY else (4, 2, 4, 12, 8, 14)])


def flow(points: npt.NDArray[np.float64]) -> tuple[npt.NDArray[np.float64], npt.NDArray[np.float64]]:
    x, y, z = points.T
    return np.stack([x * y + z, y * y - x, z * x + 2], axis=1), x + 2 * y + z * z
