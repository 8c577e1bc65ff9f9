"""A report as plain objects. A number that is missing or not finite is NaN."""
from __future__ import annotations

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Mapping

from . import _display
from ._errors import InputError


@dataclass(frozen=True)
class Check:
    """One comparison. `error` and `tolerance` are fractions where the program's table has percentages."""

    quantity: str
    #: "pass", "fail" or "skipped".
    status: str
    #: "integrity", "physics" or "accuracy".
    group: str
    value: float | str
    reference: float | str
    error: float
    tolerance: float
    #: What was found, or why the check was skipped.
    note: str
    #: What usually makes it fail.
    cause: str
    #: The error, positive where the value's magnitude is too large.
    signed_error: float = math.nan

    def __bool__(self) -> bool:
        return self.status == "pass"


@dataclass(frozen=True)
class Coverage:
    """The checks that were made and skipped, and the data that were missing."""

    made: tuple[str, ...]
    skipped: tuple[str, ...]
    missing: tuple[str, ...]


@dataclass(frozen=True)
class Diagnosis:
    """Which input is off, and by how much, as the record tells."""

    #: None where the record matches its reference, or where nothing fits.
    cause: str | None
    #: The other causes that fit as well.
    alternatives: tuple[str, ...]
    #: By cause: the code's value over the right one.
    factors: Mapping[str, float]
    #: The misfit that is left, as a fraction.
    unexplained: float
    diameter_in_cells: float
    sentence: str
    #: The checks whose usual cause the sentence replaces.
    explains: tuple[str, ...]


@dataclass(frozen=True, repr=False)
class Run:
    """One case at one resolution. It is true if it passed."""

    name: str
    case: str
    solver: str
    #: The version of the code, or "" if that is not known.
    label: str
    resolution: float
    verdict: str
    regime: str
    measured: Mapping[str, float]
    uncertainty: Mapping[str, float]
    checks: tuple[Check, ...]
    coverage: Coverage
    diagnosis: Diagnosis
    #: What was assumed, and why it did not pass.
    messages: tuple[str, ...]
    #: The end of the solver's log, after an error.
    log_tail: str
    #: Its whole entry in report.json.
    data: Mapping[str, Any]

    @property
    def passed(self) -> bool:
        return self.verdict == "pass"

    @property
    def failures(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if check.status == "fail")

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"<Run {_display.run_summary(self)}>"


@dataclass(frozen=True)
class Limit:
    """The error of one value or curve on an infinitely fine grid. It is true if it passed."""

    quantity: str
    #: "pass", "fail" or "inconclusive".
    status: str
    #: "converging", "oscillating" and so on.
    sequence: str
    order: float
    signed_error: float
    #: The lowest and the highest error that the grids allow.
    likely: tuple[float, float]
    tolerance: float

    def __bool__(self) -> bool:
        return self.status == "pass"


@dataclass(frozen=True)
class Series:
    """The verdict of `converge` on runs that differ only in resolution. It is true if it passed."""

    name: str
    verdict: str
    #: The names of its runs.
    runs: tuple[str, ...]
    checks: tuple[Limit, ...]
    messages: tuple[str, ...]
    #: The grid to add, if the grids cannot tell.
    next_resolution: float

    def __bool__(self) -> bool:
        return self.verdict == "pass"


@dataclass(frozen=True, repr=False)
class Report:
    """What `check`, `run` and `load` return. It is true if it passed."""

    #: "pass", "fail", "inconclusive", "error", or "measured" where there was nothing to judge by.
    verdict: str
    runs: tuple[Run, ...] = field(compare=False)
    #: Holds report.html, the plots and each run's files.
    folder: Path
    #: The whole of report.json.
    data: Mapping[str, Any]
    #: Whether the folder goes when this object does.
    is_temporary: bool = field(default=False, compare=False)
    #: With `converge`, their verdicts take the place of their runs' in `verdict`.
    series: tuple[Series, ...] = field(default=(), compare=False)

    @property
    def passed(self) -> bool:
        """Only for the verdict "pass": what was merely measured has not passed."""
        return self.verdict == "pass"

    @property
    def run(self) -> Run:
        """The only run."""
        if len(self.runs) != 1:
            raise InputError(f"the report has the runs {self._names()}. Choose one, as in report[NAME]")
        return self.runs[0]

    @property
    def measured(self) -> Mapping[str, float]:
        """The only run's quantities, judged or not."""
        return self.run.measured

    def assert_passed(self) -> None:
        """Raises an AssertionError that says which checks failed, by how much, and what usually causes it."""
        __tracebackhide__ = True  # pytest then shows the caller's line.
        if not self.passed:
            raise AssertionError(_display.as_text(self, failures_only=True))

    def _names(self) -> str:
        return ", ".join(repr(run.name) for run in self.runs)

    def __getitem__(self, key: str | int) -> Run:
        """A run, by its name or its place."""
        if isinstance(key, int):
            return self.runs[key]
        for run in self.runs:
            if run.name == key:
                return run
        raise KeyError(f"no run is named {key!r}; there are {self._names()}")

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        parts = [*map(_display.series_summary, self.series)] or [*map(_display.run_summary, self.runs)]
        return f"<Report {'; '.join(parts)}>"

    def __str__(self) -> str:
        return _display.as_text(self)

    def _repr_html_(self) -> str:
        return _display.as_html(self)
