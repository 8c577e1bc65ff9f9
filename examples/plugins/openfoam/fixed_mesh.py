"""The blockMeshDict of six blocks between the sphere and a far, concentric one."""

import itertools
import math

FAR_RADIUS = 40.0
# Of the outermost cell over the innermost. It is the same at every resolution, so all cells shrink alike.
GRADING = 400
RADIAL_CELLS = 3
# The block downstream narrows to this angle from the axis, which keeps its cells in the wake.
WAKE_ANGLE = math.radians(25)
# The faces of a cube whose corner n is at the bits of n, each anticlockwise from outside.
FACES = ((0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5))


def listed(corners: tuple[int, ...], shift: int) -> str:
    return " ".join(str(corner + shift) for corner in corners)


def corners_on(radius: float, wake_angle: float) -> str:
    text = ""
    for angle in (math.acos(-1 / math.sqrt(3)), wake_angle):
        half = radius * math.sin(angle) / math.sqrt(2)
        for y, x in itertools.product((-half, half), repeat=2):
            text += f"({x} {y} {radius * math.cos(angle)})\n"
    return text


def block_mesh(cells: int) -> str:
    geometry = vertices = edges = faces = ""
    for name, radius, angle, shift in (("inner", 0.5, math.acos(1 / math.sqrt(3)), 0),
                                       ("outer", FAR_RADIUS, WAKE_ANGLE, 8)):
        geometry += f"{name} {{ type sphere; origin (0 0 0); centre (0 0 0); radius {radius}; }}\n"
        vertices += corners_on(radius, angle)
        for a, b in itertools.combinations(range(8), 2):
            edges += f"project {a + shift} {b + shift} ({name})\n" if a ^ b in (1, 2, 4) else ""
        faces += "".join(f"project ({listed(face, shift)}) {name}\n" for face in FACES)
    blocks = "".join(f"hex ({listed(face, 0)} {listed(face, 8)}) ({cells} {cells} {RADIAL_CELLS * cells}) "
                     f"simpleGrading (1 1 {GRADING})\n" for face in FACES)
    wall, far = ("".join(f"({listed(face, shift)})" for face in FACES) for shift in (0, 8))
    return (f"geometry {{{geometry}}} vertices ({vertices}); blocks ({blocks}); edges ({edges});\n"
            f"faces ({faces});\n"
            f"boundary (sphere {{ type wall; faces ({wall}); }} far {{ type patch; faces ({far}); }});")
