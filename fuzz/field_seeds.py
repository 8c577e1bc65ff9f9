"""Packs small fields into the inputs of field.cpp, in a folder for each family of formats.

Usage: field_seeds.py FIELDS CORPUS
"""

import re
import sys
from pathlib import Path

FAMILIES = {"vtk-legacy": r".*\.vtk", "vtk-xml": r".*\.(p?vt[irsump]|vthb|pvd|series)",
            "xdmf": r".*\.x(d)?mf", "openfoam": r"foam-.*", "amrex": r"(y-)?plt.*"}
UNREAD = re.compile(r".*(Zones|Addressing|History|Edge|boundary)(\.gz)?")


def main() -> None:
    fields, corpus = map(Path, sys.argv[1:])
    files = {str(path.relative_to(fields)): path.read_bytes() for path in sorted(fields.rglob("*"))
             if path.is_file() and path.suffix != ".h5" and not UNREAD.fullmatch(path.name)}
    for family, pattern in FAMILIES.items():
        (corpus / family).mkdir(parents=True, exist_ok=True)
        for path in fields.iterdir():
            if not re.fullmatch(pattern, path.name):
                continue
            text = files.get(path.name, b"")
            first = f"\n@@{path.name}{'/' if path.is_dir() else ''}\n".encode() + text
            parts = (f"\n@@{name}\n".encode() + part for name, part in files.items()
                     if name.startswith(path.name + "/") or name.encode() in text)
            (corpus / family / path.name).write_bytes(first + b"".join(parts))


if __name__ == "__main__":
    main()
