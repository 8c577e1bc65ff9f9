"""pip installs the package without a network, and the package then finds its program."""
import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest

import spherebench
from samples import B_FILE, ROOT

BUILD = spherebench.find_program().parents[1]


def output_of(*command: object) -> str:
    own = ("PYTHONPATH", "SPHEREBENCH_PROGRAM")
    environment = {name: value for name, value in os.environ.items() if name not in own}
    return subprocess.check_output([str(word) for word in command], text=True,
                                   env={**environment, "SPHEREBENCH_BUILD_DIR": str(BUILD)})


@pytest.mark.parametrize("origin", ["checkout", "editable", "installed tree"])
def test_pip_installs_it_where_there_is_no_numpy(origin: str, tmp_path: Path) -> None:
    prefix, source = BUILD, ROOT / "python"
    if origin == "installed tree":
        output_of("cmake", "--install", BUILD, "--prefix", "first")
        prefix = Path("first").rename(tmp_path / "moved tree")
        source = prefix / "share/spherebench/python"
    venv.create("venv", symlinks=True)
    python = tmp_path / "venv/bin/python"
    output_of(sys.executable, "-m", "pip", "--isolated", "--python", python, "install", "--no-index",
              "--no-cache-dir", *["--editable"] * (origin == "editable"), source)
    script = ("import sys, pathlib, spherebench as s; assert s.check(sys.argv[1], 'B'); "
              "assert pathlib.Path(s.__file__).with_name('py.typed').exists(); print(s.find_program())")
    assert Path(output_of(python, "-c", script, B_FILE).strip()).samefile(prefix / "bin/spherebench")


def test_it_has_the_programs_version() -> None:
    assert output_of(spherebench.find_program(), "--version").split()[1] == spherebench.__version__
