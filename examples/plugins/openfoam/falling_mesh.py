"""The blockMeshDict of a wedge of a cylinder along z, with the sphere at the origin.

Three blocks make a ring around the sphere, and five more fill the cylinder.
"""

import math
from collections.abc import Sequence

HALF_ANGLE = math.radians(1)
# The wedge's sides are flat, so this share of the sphere lies between them.
SHARE = math.sin(2 * HALF_ANGLE) / (2 * math.pi)
# Of the ring's outermost cell over its innermost, which must lie well within the boundary layer.
RING_GRADING = 8
# Outside the ring, a cell is longer than the one before it by this over the resolution.
GROWTH = 3


def point(r: float, z: float, side: int) -> str:
    return f"({r * math.cos(HALF_ANGLE)} {side * r * math.sin(HALF_ANGLE)} {z})"


def block_mesh(cells: int, radius: float, below: float, above: float) -> str:
    """`cells` lie along a quarter of the circumference. The gradings are fixed, so all cells shrink alike."""
    ring = min(1.5, 0.25 + min(radius, below, above) / 2)
    half = (cells + 1) // 2
    corner = ring / math.sqrt(2)
    # Points in (r, z). Those of the sphere (a) and of the ring (b) run from the bottom to the top.
    a0, a1, a2, a3, b0, b1, b2, b3 = (
        place for size in (0.5, ring)
        for place in ((0, -size), (size / math.sqrt(2), -size / math.sqrt(2)),
                      (size / math.sqrt(2), size / math.sqrt(2)), (0, size)))
    bottom, top = ([(r, z) for r in (0, corner, radius)] for z in (-below, above))
    side = [bottom[2], (radius, -corner), (radius, corner), top[2]]

    def outward(length: float) -> tuple[int, float]:
        """The number and the grading of cells that go on growing from the ring's."""
        grading = 1 + GROWTH * length / ring
        return math.ceil(2 * math.log(grading) / GROWTH) * half, grading

    eighth, quarter, radial = (half, 1.0), (cells, 1.0), (3 * half, float(RING_GRADING))
    out, up, down = outward(radius - ring), outward(above - ring), outward(below - ring)
    down = (down[0], 1 / down[1])
    # Each has its corners anticlockwise, and the cells along its first and its second edge.
    blocks = [((a0, b0, b1, a1), radial, eighth), ((a1, b1, b2, a2), radial, quarter),
              ((a2, b2, b3, a3), radial, eighth),
              ((bottom[0], bottom[1], b1, b0), eighth, down), ((bottom[1], side[0], side[1], b1), out, down),
              ((b1, side[1], side[2], b2), out, quarter),
              ((b2, side[2], side[3], top[1]), out, up), ((b3, b2, top[1], top[0]), eighth, up)]

    # A point on the axis is one vertex for both sides.
    vertices = list(dict.fromkeys(point(r, z, s if r else 0) for corners, _, _ in blocks
                                  for r, z in corners for s in (1, -1)))

    def labels(places: Sequence[tuple[float, float]], s: int) -> str:
        return " ".join(str(vertices.index(point(r, z, s if r else 0))) for r, z in places)

    def patch(name: str, kind: str, line: Sequence[tuple[float, float]]) -> str:
        faces = "".join(f"({labels((p, q), 1)} {labels((q, p), -1)})" for p, q in zip(line, line[1:]))
        return f"{name} {{ type {kind}; faces ({faces}); }}\n"

    hexes = "".join(f"hex ({labels(corners, 1)} {labels(corners, -1)}) ({i[0]} {j[0]} 1) "
                    f"simpleGrading ({i[1]} {j[1]} 1)\n" for corners, i, j in blocks)
    arcs = "".join(f"arc {labels(line[n:n + 2], s)} {point(size * math.sin(t), -size * math.cos(t), s)}\n"
                   for size, line in ((0.5, (a0, a1, a2, a3)), (ring, (b0, b1, b2, b3))) for s in (1, -1)
                   for n, t in enumerate((math.pi / 8, math.pi / 2, 7 * math.pi / 8)))
    wedges = "".join(f"{name} {{ type wedge; faces ({''.join(f'({labels(b[0], s)})' for b in blocks)}); }}\n"
                     for name, s in (("front", 1), ("back", -1)))
    return (f"vertices ({' '.join(vertices)});\nblocks ({hexes});\nedges ({arcs});\nboundary ({wedges}"
            f"{patch('sphere', 'wall', (a0, a1, a2, a3))}{patch('side', 'patch', side)}"
            f"{patch('bottom', 'patch', bottom)}{patch('top', 'patch', top)});")
