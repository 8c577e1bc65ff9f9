"""A flow as arrays, in the history's units, axes and frame."""
from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Sequence

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


@dataclass(frozen=True, eq=False)
class Grid:
    """A flow on a rectilinear grid, even or stretched.

    `x`, `y` and `z` are the coordinates along each axis. Values are indexed [i, j, k], as
    `numpy.meshgrid(x, y, z, indexing="ij")` has them. They stand at the coordinates, or at the cells' centres
    if they are one fewer along every axis. `velocity` has its three components first, as (u, v, w), or last.
    `pressure` is without its hydrostatic part. Without `time`, the field is placed by its sphere.

    In the half plane of an axisymmetric flow, one of `x`, `y` and `z` is None. The values then have two
    indices, and the velocity may have only the two components in that plane.
    """

    x: ArrayLike | None
    y: ArrayLike | None
    z: ArrayLike | None
    velocity: ArrayLike | Sequence[ArrayLike]
    pressure: ArrayLike | None = None
    time: float | None = None


@dataclass(frozen=True, eq=False)
class Mesh:
    """A flow on an unstructured mesh.

    `points` is [point, 3]. `cells` is [cell, corner], and holds indices of points from 0, in VTK's order: 4
    for a tetrahedron, 5 for a pyramid, 6 for a wedge and 8 for a hexahedron. A mixed mesh is a list of such
    arrays. `velocity` and `pressure` have a value for each point, or for each cell; the rest is as in `Grid`.

    In the half plane of an axisymmetric flow, the cells are triangles or quadrilaterals, and `points` may be
    [point, 2] for x and y.
    """

    points: ArrayLike
    cells: ArrayLike | Sequence[ArrayLike]
    velocity: ArrayLike | Sequence[ArrayLike]
    pressure: ArrayLike | None = None
    time: float | None = None
