"""`check`, `compare`, `reference` and `run`."""
from __future__ import annotations

import numbers
import os
import secrets
import shutil
import tempfile
import time
import weakref
from pathlib import Path
from typing import TYPE_CHECKING, Any, Mapping, Sequence, Union

from ._errors import InputError, ProgramError
from ._fields import Grid, Mesh
from ._loading import parse_report
from ._options import Option, PathLike, flags, path_text, path_word
from ._program import call
from ._report import Report

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

History = Union[PathLike, "ArrayLike", Mapping[str, Any]]
Field = Union[PathLike, Grid, Mesh]

_EXIT_STATUS = {"pass": 0, "measured": 0, "fail": 1, "error": 3, "inconclusive": 4}


def _refusal(messages: str) -> InputError:
    return InputError(f"\n{messages}".rpartition("\nspherebench: ")[2].strip())


def _judge(words: list[str], out: PathLike, progress: bool, is_temporary: bool = False) -> Report:
    folder = Path(path_text(out, "out")).absolute()
    outcome = call([*words, "--json", *flags({"out": os.fspath(out)})], progress)
    if outcome.status == 2:
        raise _refusal(outcome.messages)
    # What it printed, and never the folder's report.json, which may be an earlier run's.
    if outcome.output.strip():
        report = parse_report(outcome.output, folder, is_temporary=is_temporary)
        if _EXIT_STATUS.get(report.verdict) == outcome.status:
            return report
    ending = f"signal {-outcome.status}" if outcome.status < 0 else f"exit status {outcome.status}"
    raise ProgramError(f"spherebench ended with {ending}, and without a verdict.\n{outcome.messages}")


def _judge_anywhere(words: list[str], out: PathLike | None, progress: bool) -> Report:
    """Without `out`, the folder lasts as long as the report."""
    if out is not None:
        return _judge(words, out, progress)
    folder = tempfile.mkdtemp(prefix="spherebench-")
    try:
        report = _judge(words, folder, progress, is_temporary=True)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    weakref.finalize(report, shutil.rmtree, folder, ignore_errors=True)
    return report


def _is_row(item: Any) -> bool:
    is_list = isinstance(item, (list, tuple)) and len(item) > 0
    is_array = getattr(item, "ndim", 0) == 1 and not getattr(getattr(item, "dtype", None), "names", None)
    return isinstance(item[0], numbers.Number) if is_list else is_array


def _history_words(history: Any, scratch: Path) -> list[str]:
    is_list = isinstance(history, (list, tuple)) and not hasattr(history, "_asdict")
    is_several = is_list and not (history and _is_row(history[0]))
    words = []
    for number, item in enumerate(history if is_several else [history], 1):
        if not isinstance(item, (str, bytes, os.PathLike)):
            from ._history_file import write_history  # Paths alone need no NumPy.
            file = scratch / f"history-{number}.npy"
            write_history(item, file)
            item = file
        words.append(path_word(os.fsdecode(item)))
    if not words:
        raise InputError("the list of histories is empty. Give a path or arrays")
    return words


def _field_words(field: Field | Sequence[Field], scratch: Path) -> list[str]:
    words = []
    for number, item in enumerate(field if isinstance(field, (list, tuple)) else [field], 1):
        if isinstance(item, (Grid, Mesh)):
            from ._field_file import write_field
            item = write_field(item, scratch / f"field-{number}")
        if not isinstance(item, (str, os.PathLike)):
            raise InputError(f"field is a {type(item).__name__}. Give a path, a Grid or a Mesh")
        words.append(path_word(item))
    if not words:
        # A pattern that matched nothing must not pass on the history alone.
        raise InputError("the list of fields is empty. Give one, or None to judge the history alone")
    return flags({"field": words})


def check(history: History | Sequence[History], case: str, *, field: Field | Sequence[Field] | None = None,
          out: PathLike | None = None, **options: Option) -> Report:
    """Judges results that exist, as `spherebench check` does.

    `history` is a path; a dict, a structured array or a DataFrame of named columns; or an array
    [row, column]. A list of them is several realizations, one run for each `resolution`, or with `join=True`
    one history. `field` is a path, a `Grid` or a `Mesh`, or a list of them. Without `out`, the report's
    folder lasts only as long as the report. Other keywords are the command's flags, as in `density_ratio=1.5`
    or `from_=20`.
    """
    with tempfile.TemporaryDirectory(prefix="spherebench-") as scratch:
        words = ["check", *_history_words(history, Path(scratch)), *flags({"case": case, **options})]
        if field is not None:
            words += _field_words(field, Path(scratch))
        return _judge_anywhere(words, out, progress=False)


def compare(*versions: PathLike | Report, format: str = "text", out: PathLike | None = None) -> str:
    """The same runs of several versions side by side, as `spherebench compare` prints them.

    Each version is a report or its folder, the oldest first. `format` is "text", "markdown", "csv" or
    "latex". `out` is a new folder for a page with figures.
    """
    folders = [path_word(path_text(one.folder if isinstance(one, Report) else one, "a version"))
               for one in versions]
    outcome = call(["compare", *folders, *flags({"format": format, "out": out})], progress=False)
    if outcome.status == 2:
        raise _refusal(outcome.messages)
    if outcome.status != 0:
        raise ProgramError(f"spherebench ended with the status {outcome.status}.\n{outcome.messages}")
    return outcome.output


def reference(case: str, *, out: PathLike | None = None, progress: bool = True, **options: Option) -> Report:
    """Computes the right answer for a set-up, as `spherebench reference` does.

    The report's runs have `measured` and `uncertainty`, and its folder serves as the `reference` of `check`.
    Other keywords are the command's flags, as in `reynolds=50, domain="box:8,4,12"`.
    """
    if not isinstance(case, str) or case.startswith("-"):
        raise InputError(f'{case!r} is no case. Give one such as "fixed", and flags as keywords')
    return _judge_anywhere(["reference", case, *flags(options)], out, progress)


def run(*cases: str, out: PathLike | None = None, progress: bool = True, **options: Option) -> Report:
    """Runs a solver and judges it, as `spherebench run` does.

    `out` is by default a new folder under spherebench-runs/. `progress` shows the program's messages. Other
    keywords are the command's flags, as in `solver="ibm", resolution=[15, 18], set={"scheme": "sharp"}`.
    """
    for case in cases:
        if not isinstance(case, str) or case.startswith("-"):
            raise InputError(f'{case!r} is no case. Give each by itself, as in run("A", "B"), and flags as '
                             "keywords")
    if out is None:
        if options.get("resume"):
            raise InputError("resume needs the folder to go on with. Give it as out")
        out = Path("spherebench-runs", time.strftime("%Y%m%d-%H%M%S-") + secrets.token_hex(2))
    return _judge(["run", *cases, *flags(options)], out, progress)
