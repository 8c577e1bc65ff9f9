"""Axisymmetric fields as arrays."""
from __future__ import annotations

import numpy as np
import pytest

import spherebench
from samples import Array
from spherebench import Grid, Mesh

TIMES = np.arange(81) * 0.9
DRAG = {"t": TIMES, "Cd": np.full(81, 1.088), "Cl": np.zeros(81), "Cs": np.zeros(81)}
ALONG, RADII = np.linspace(-4, 4, 81), np.linspace(0, 2, 21)
NODES = np.stack(np.meshgrid(ALONG, RADII, indexing="ij"), -1)
CENTRES = (NODES[1:, 1:] + NODES[:-1, :-1]) / 2
INDEX = np.arange(81 * 21).reshape(81, 21)
QUADS = np.stack([INDEX[:-1, :-1], INDEX[1:, :-1], INDEX[1:, 1:], INDEX[:-1, 1:]], -1).reshape(-1, 4)
POINTS = NODES.reshape(-1, 2)


def wake(points: Array) -> Array:
    """The flow is reversed in a ball that ends 0.9 behind the sphere."""
    along = np.tanh((points[..., 0] - 0.6) ** 2 + points[..., 1] ** 2 - 0.64)
    return np.stack([along, 0 * along], -1)


@pytest.mark.parametrize("field, axis", [
    (Grid(ALONG, RADII, None, wake(NODES)), "x"),
    (Grid(RADII, None, ALONG, (wake(CENTRES)[..., 1].T, wake(CENTRES)[..., 0].T)), "z"),
    (Mesh(POINTS, QUADS, wake(CENTRES).reshape(-1, 2)), "x"),
    (Mesh(POINTS[:, ::-1], [QUADS[:, :3], QUADS[:, [0, 2, 3]]], wake(POINTS)[:, ::-1]), "y"),
])
def test_a_half_plane_gives_the_wakes_length(field: Grid | Mesh, axis: str) -> None:
    report = spherebench.check(DRAG, "fixed-100", field=field, axisymmetric=axis, sphere_position=(0, 0, 0))
    assert report.measured["L_r"] == pytest.approx(0.9, rel=0.005)
    with pytest.raises(spherebench.InputError, match=f"give --axisymmetric {axis}"):
        spherebench.check(DRAG, "fixed-100", field=field, sphere_position=(0, 0, 0))
