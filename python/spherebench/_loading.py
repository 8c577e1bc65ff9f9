"""Reads report.json."""
from __future__ import annotations

import json
import math
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._options import PathLike, path_text
from ._report import Check, Coverage, Diagnosis, Limit, Report, Run, Series

_FORMAT = 1
_NAME = "report.json"


def _number(value: Any) -> float:
    return math.nan if value is None else float(value)


def _numbers(values: Any) -> dict[str, float]:
    return {name: _number(value) for name, value in (values or {}).items()}


def _number_or_text(value: Any) -> float | str:
    return value if isinstance(value, str) else _number(value)


def _check(data: Any) -> Check:
    return Check(quantity=data["quantity"], status=data["status"], group=data.get("group", ""),
                 value=_number_or_text(data.get("value")), reference=_number_or_text(data.get("reference")),
                 error=_number(data.get("error")), tolerance=_number(data.get("tolerance")),
                 note=data.get("note", ""), cause=data.get("cause", ""),
                 signed_error=_number(data.get("signed_error")))


def _coverage(data: Any, checks: tuple[Check, ...]) -> Coverage:
    if data is not None:
        return Coverage(tuple(data["made"]), tuple(data["skipped"]), tuple(data["missing"]))
    # The first release did not write it.
    return Coverage(tuple(check.quantity for check in checks if check.status != "skipped"),
                    tuple(check.quantity for check in checks if check.status == "skipped"), ())


def _diagnosis(data: Any) -> Diagnosis:
    return Diagnosis(cause=data.get("cause"), alternatives=tuple(data.get("alternatives", ())),
                     factors=_numbers(data.get("factors")), unexplained=_number(data.get("unexplained")),
                     diameter_in_cells=_number(data.get("diameter_in_cells")),
                     sentence=data.get("sentence") or "", explains=tuple(data.get("explains", ())))


def _run(data: Any) -> Run:
    checks = tuple(_check(check) for check in data["checks"])
    return Run(name=data["name"], case=data["case"], solver=data.get("solver") or "",
               label=data.get("label") or "",
               resolution=_number(data.get("resolution")), verdict=data["verdict"],
               regime=data.get("regime") or "", measured=_numbers(data.get("measured")),
               uncertainty=_numbers(data.get("uncertainty")), checks=checks,
               coverage=_coverage(data.get("coverage"), checks), messages=tuple(data.get("messages", ())),
               diagnosis=_diagnosis(data.get("diagnosis", {})), log_tail=data.get("log_tail") or "",
               data=data)


def _limit(data: Any) -> Limit:
    low, high = map(_number, data["likely"])
    return Limit(data["quantity"], data["status"], data["sequence"], _number(data["order"]),
                 _number(data["signed_error"]), (low, high), _number(data["tolerance"]))


def _series(data: Any) -> Series:
    return Series(data["name"], data["verdict"], tuple(data["runs"]), tuple(map(_limit, data["checks"])),
                  tuple(data["messages"]), _number(data["next_resolution"]))


def parse_report(text: str, folder: Path, is_temporary: bool = False) -> Report:
    try:
        data = json.loads(text)
        if data.get("format", _FORMAT) <= _FORMAT:
            return Report(data["verdict"], tuple(map(_run, data["runs"])), folder, data, is_temporary,
                          tuple(map(_series, data.get("series", ()))))
    except (AttributeError, KeyError, RecursionError, TypeError, ValueError) as error:
        raise InputError(f"{folder / _NAME}: is no whole report: {error!r}. Judge the run again") from error
    raise InputError(f"{folder / _NAME}: has the format {data['format']}, and this package reads up to "
                     f"{_FORMAT}. Upgrade it")


def load(out_dir: PathLike) -> Report:
    """The report that `run` or `check` left, from its folder, its report.json, or one run's folder in it."""
    path = Path(path_text(out_dir, "out_dir")).absolute()
    is_of_one_run = not path.is_file() and not (path / _NAME).exists()
    file = path if path.is_file() else (path.parent if is_of_one_run else path) / _NAME
    remedy = "Give the `out` folder of a run or check that has ended, or a run's folder in it"
    try:
        report = parse_report(file.read_text("utf-8-sig", "replace"), file.parent)
    except OSError as error:
        raise InputError(f"{path}: its {_NAME} cannot be read: {error.strerror}. {remedy}") from error
    if not is_of_one_run:
        return report
    for run in report.runs:
        if run.name == path.name:
            data = {**report.data, "verdict": run.verdict, "runs": [run.data], "series": []}
            return Report(run.verdict, (run,), file.parent, data)
    raise InputError(f"{path}: holds no {_NAME}. {remedy}")
