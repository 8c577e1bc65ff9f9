"""The set-up scripts on made-up machines, whose package managers and CMake are stand-ins."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BASICS = """awk bash cat chmod cksum cp dirname env flock grep ln mkdir mv nproc readlink rm sed tail tee
touch wc"""

# Configures if the libraries are there, or if the compiler is conda's. Builds a program that prints its PATH.
CMAKE = r"""
if [ "$1" = --build ]; then
    [ ! -e "$HOME/broken" ] || { echo '[1/9] Building a.o'; echo 'a.cpp:1: error: planted'; exit 1; }
    [ ! -e "$2/bin" ] || { echo 'ninja: no work to do.'; exit; }
    for step in {1..300}; do echo "[$step/300] Building CXX object $step.o"; done
    mkdir "$2/bin"
    printf '#!/bin/sh\necho "ran $* with $PATH"' >"$2/bin/spherebench"
    chmod +x "$2/bin/spherebench"
else
    echo "CMAKE_CXX_COMPILER:FILEPATH=${CXX:-c++} ${*:5}" >"$4/CMakeCache.txt"
    [ -n "${CXX:-}" ] || { [ -e "$HOME/libraries" ] && [[ $* != *TESTS=ON* ]]; } ||
        { echo 'No HDF5'; exit 1; }
fi
"""
APT = 'for line in {1..300}; do echo Unpacking; done; [ "$1" != install ] || touch "$HOME/libraries"'
CONDA = 'mkdir -p "$4/bin"'


class SetUp(unittest.TestCase):
    def setUp(self) -> None:
        self.home = Path(tempfile.mkdtemp(suffix=" with blank")).resolve()
        self.addCleanup(shutil.rmtree, self.home)
        self.checkout = self.home / "checkout"
        shutil.copytree(SOURCE / "scripts", self.checkout / "scripts")
        shutil.copy(SOURCE / "environment.yml", self.checkout)
        (self.home / "bin").mkdir()
        for name in BASICS.split():
            (self.home / "bin" / name).symlink_to(shutil.which(name) or name)
        self.add(cmake=CMAKE, gnuplot="", id="echo 1000")

    def add(self, **programs: str) -> None:
        for name, script in programs.items():
            file = self.home / "bin" / name.replace("_", "-")
            file.write_text(f'#!/usr/bin/env bash\necho "{file.name} $*" >>"$HOME/calls"\n{script}\n')
            file.chmod(0o755)

    def call(self, script: str = "spherebench", **variables: str) -> "subprocess.CompletedProcess[str]":
        (self.home / "calls").write_text("")
        variables.update(HOME=str(self.home), PATH=str(self.home / "bin"))
        return subprocess.run([self.checkout / "scripts" / script, "run", "A"], env=variables,
                              capture_output=True, text=True, check=False)

    def calls(self, program: str) -> list[str]:
        lines = (self.home / "calls").read_text().splitlines()
        return [line for line in lines if line.startswith(program + " ")]

    def check_runs(self, **variables: str) -> str:
        """The first run is brief, and the second silent. Returns the program's PATH."""
        first = self.call(**variables)
        self.assertEqual(first.returncode, 0, first.stderr)
        self.assertRegex(first.stdout, r"\Aran run A with .*\n\Z")
        self.assertLessEqual(len(first.stderr.splitlines()), 5, first.stderr)
        self.assertIn("Building " + "#" * 40 + "\n", first.stderr)
        self.assertIn("300.o", (self.checkout / "build/set-up.log").read_text())
        calls = (self.home / "calls").read_text()
        second = self.call(**variables)
        self.assertEqual((second.stdout, second.stderr), (first.stdout, ""))
        (self.home / "calls").write_text(calls)
        return first.stdout.split(" with ", 1)[1].strip()

    def test_libraries_that_are_there_come_first(self) -> None:
        (self.home / "libraries").touch()
        self.add(apt_get=APT, id="echo 0", micromamba=CONDA)
        self.check_runs()
        self.assertEqual(self.calls("apt-get") + self.calls("micromamba"), [])

    def test_root_uses_apt_before_conda(self) -> None:
        self.add(apt_get=APT, id="echo 0", micromamba=CONDA)
        self.check_runs()
        self.assertRegex(self.calls("apt-get")[-1], "install .*--no-remove.* libhdf5-dev")
        self.assertEqual(self.calls("micromamba"), [])

    def test_sudo_uses_apt(self) -> None:
        self.add(apt_get=APT, sudo='[ "$1" = -n ] || "$@"')
        self.check_runs()
        self.assertIn("apt-get install", self.calls("sudo")[-1])

    def test_a_user_whom_sudo_does_not_know_gets_conda_and_no_prompt(self) -> None:
        self.add(apt_get=APT, sudo="echo 'Sorry, user may not run sudo' >&2; exit 1", conda=CONDA)
        path = self.check_runs()
        self.assertTrue(all(call.startswith("sudo -n") for call in self.calls("sudo")))
        self.assertEqual(self.calls("apt-get"), [])
        (call,) = self.calls("conda")
        self.assertIn(f"--prefix {self.checkout}/.deps/conda ", call)
        self.assertIn("--override-channels --channel conda-forge gxx", call)
        # Solvers get gnuplot, and not the environment's Python.
        self.assertEqual(path.split(":"), [f"{self.checkout}/.deps/conda/plotting", f"{self.home}/bin"])

    def test_conda_follows_an_apt_that_fails(self) -> None:
        self.add(apt_get="exit 100", id="echo 0", mamba=CONDA)
        self.assertEqual(self.call().returncode, 0)
        self.assertEqual(len(self.calls("mamba")), 1)

    def test_a_new_dependency_is_added_to_the_environment(self) -> None:
        (self.home / "libraries").touch()
        self.add(micromamba=CONDA)
        self.check_runs(SPHEREBENCH_PACKAGES="conda")
        with (self.checkout / "environment.yml").open("a") as file:
            file.write("  - newcomer\n")
        self.assertEqual(self.call().returncode, 0)
        self.assertRegex(self.calls("micromamba")[0], "^micromamba install .* newcomer$")

    def test_with_nothing_it_says_what_to_install_and_downloads_nothing(self) -> None:
        self.add(curl="", wget="")
        outcome = self.call()
        self.assertEqual((outcome.returncode, outcome.stdout), (2, ""))
        for words in ("No HDF5", "micromamba", "environment.yml", "libhdf5-dev"):
            self.assertIn(words, outcome.stderr)
        self.assertEqual(self.calls("curl") + self.calls("wget"), [])

    def test_a_failed_set_up_of_the_tests_leaves_the_program_usable(self) -> None:
        (self.home / "libraries").touch()
        self.check_runs()
        self.assertEqual(self.call("test").returncode, 2)
        self.assertNotIn("TESTS", (self.checkout / "build/CMakeCache.txt").read_text())

    def test_a_failed_build_shows_its_error_and_runs_no_old_program(self) -> None:
        (self.home / "libraries").touch()
        self.check_runs()
        (self.home / "broken").touch()
        outcome = self.call()
        self.assertEqual((outcome.returncode, outcome.stdout), (2, ""))
        self.assertIn("a.cpp:1: error: planted", outcome.stderr)
        self.assertIn("set-up.log", outcome.stderr)


class Requirements(unittest.TestCase):
    def test_an_old_compiler_is_refused_by_name(self) -> None:
        for name, version, words in (("GNU", "11.4.0", "GCC 12 or later, and cxx is GCC 11.4.0"),
                                     ("Clang", "13.0.1", "Clang 14 or later, and cxx is Clang 13.0.1"),
                                     ("GNU", "12.1.0", None)):
            outcome = subprocess.run(
                ["cmake", f"-DCMAKE_CXX_COMPILER_ID={name}", f"-DCMAKE_CXX_COMPILER_VERSION={version}",
                 "-DCMAKE_CXX_COMPILER=cxx", "-DSPHEREBENCH_PROGRAMS=ON", "-P", "cmake/Compiler.cmake"],
                cwd=SOURCE, capture_output=True, text=True, check=False)
            self.assertEqual(outcome.returncode != 0, bool(words), outcome.stderr)
            self.assertIn(words or "", " ".join(outcome.stderr.split()))

    def test_a_missing_tool_skips_its_tests_except_in_ci(self) -> None:
        for need, ci, status in (("no-such-tool", "", 77), ("no-such-tool", "true", 1), ("sh", "true", 5)):
            outcome = subprocess.run([str(SOURCE / "tests/tools/with"), need, "sh", "-c", "exit 5"],
                                     env={**os.environ, "CI": ci}, capture_output=True, check=False)
            self.assertEqual(outcome.returncode, status)

    def test_the_recipe_has_the_projects_version_and_the_environments_packages(self) -> None:
        recipe = (SOURCE / "packaging/conda/recipe.yaml").read_text()
        version = (SOURCE / "CMakeLists.txt").read_text().split("project(spherebench VERSION ")[1].split()[0]
        self.assertIn(f"version: {version}\n", recipe)
        listed = (SOURCE / "environment.yml").read_text().split("dependencies:")[1].split("#")[0]
        for package in set(listed.split()) - {"-", "gxx>=12", "binutils"}:
            self.assertIn(f"-{package}\n", recipe.replace(" ", ""))


if __name__ == "__main__":
    unittest.main()
