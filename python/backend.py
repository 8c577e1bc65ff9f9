"""Builds the package for pip (PEP 517 and 660).

Unlike setuptools, it needs no download and writes nothing beside the sources. So it works on a cluster
without a network, and from an installed tree that is read-only.
"""
from __future__ import annotations

import base64
import hashlib
import io
import os
import tarfile
import zipfile
from pathlib import Path

from spherebench import __version__

HERE = Path(__file__).resolve().parent
NAME = f"spherebench-{__version__}"
METADATA = f"""Metadata-Version: 2.1
Name: spherebench
Version: {__version__}
Summary: Runs and judges the settling-sphere benchmark of Uhlmann & Dusek (2014)
Requires-Python: >=3.8
Provides-Extra: arrays
Requires-Dist: numpy; extra == "arrays"
""".encode()
WHEEL = b"Wheel-Version: 1.0\nGenerator: spherebench\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def _sources() -> dict[str, bytes]:
    files = [*sorted(HERE.glob("spherebench/*.py")), HERE / "spherebench/py.typed"]
    return {file.relative_to(HERE).as_posix(): file.read_bytes() for file in files}


def _write_wheel(folder: str, files: dict[str, bytes]) -> str:
    files = {**files, f"{NAME}.dist-info/METADATA": METADATA, f"{NAME}.dist-info/WHEEL": WHEEL}
    record = ""
    for name, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
        record += f"{name},sha256={digest},{len(content)}\n"
    files[f"{NAME}.dist-info/RECORD"] = f"{record}{NAME}.dist-info/RECORD,,\n".encode()
    wheel = Path(folder, f"{NAME}-py3-none-any.whl")
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content)
    return wheel.name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    # The package looks for the program near the folder that it came from.
    return _write_wheel(wheel_directory, {**_sources(), "spherebench/origin": os.fsencode(HERE)})


def build_editable(wheel_directory: str, config_settings: object = None,
                   metadata_directory: object = None) -> str:
    return _write_wheel(wheel_directory, {"spherebench.pth": os.fsencode(HERE)})


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    own = {name: (HERE / name).read_bytes() for name in ("backend.py", "pyproject.toml")}
    with tarfile.open(Path(sdist_directory, f"{NAME}.tar.gz"), "w:gz") as archive:
        for name, content in {**_sources(), **own, "PKG-INFO": METADATA}.items():
            entry = tarfile.TarInfo(f"{NAME}/{name}")
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return f"{NAME}.tar.gz"
