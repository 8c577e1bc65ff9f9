"""The settling-sphere benchmark of Uhlmann & Dusek (2014), from Python.

    spherebench.check({"t": t, "velocity": velocity, "omega": omega}, "B").assert_passed()

Every verdict comes from the program `spherebench`, which this package calls.
"""
from ._commands import check, compare, reference, run
from ._errors import Error, InputError, ProgramError
from ._fields import Grid, Mesh
from ._loading import load
from ._program import find_program
from ._report import Check, Coverage, Diagnosis, Report, Run

__version__ = "0.1.0"
__all__ = ["Check", "Coverage", "Diagnosis", "Error", "Grid", "InputError", "Mesh", "ProgramError", "Report",
           "Run", "check", "compare", "find_program", "load", "reference", "run"]
