"""Writes a history's arrays as a .npy file, whose columns the program then finds as in any other."""
from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any, Iterable, Mapping

import numpy as np

from ._errors import InputError
from ._numbers import real_array

if TYPE_CHECKING:
    from numpy.typing import NDArray


#: A single number of such a name is a setting, as the end time is, and no column.
_SETTINGS = ("t", "time", "step", "steps", "timestep", "iteration", "iter", "it")


def _named_columns(history: Any) -> list[tuple[Any, Any]] | None:
    if isinstance(history, Mapping):
        return list(history.items())
    if hasattr(history, "_asdict"):
        return list(history._asdict().items())
    if hasattr(history, "columns") and hasattr(history, "index"):
        # A table of pandas, whose index may be the time.
        index = [name for name in history.index.names if name and name not in history.columns]
        return [*((name, history.index.get_level_values(name)) for name in index), *history.items()]
    # Those of NumPy, Arrow and Polars.
    names = (getattr(getattr(history, "dtype", None), "names", None) or getattr(history, "column_names", None)
             or getattr(history, "columns", None))
    return [(name, history[name]) for name in names] if names else None


def _is_sequence(values: Any) -> bool:
    has_items = isinstance(values, Iterable) or hasattr(values, "__array__")
    return has_items and not isinstance(values, (str, bytes)) and getattr(values, "shape", None) != ()


def _flattened(columns: Iterable[tuple[Any, Any]], prefix: str = "") -> Iterable[tuple[str, Any]]:
    """The arrays in a group, as in {"omega": {"x": ...}}, are named by their paths."""
    for name, values in columns:
        members = _named_columns(values)
        if members is not None:
            yield from _flattened(members, f"{prefix}{name}/")
        elif _is_sequence(values) or not prefix:
            yield f"{prefix}{name}", values


def _is_number(value: Any) -> bool:
    try:
        float(value)
    except (OverflowError, TypeError, ValueError):
        return False
    return not isinstance(value, (bool, np.bool_))


def _is_label(values: Any) -> bool:
    """Whether none of its values is a number. One word among numbers is an error, and makes no label."""
    kind = getattr(getattr(values, "dtype", None), "kind", "O")
    return kind in "bM" or (kind in "OUST" and len(values) > 0
                            and not any(_is_sequence(value) or _is_number(value) for value in values))


def _arrays(columns: list[tuple[Any, Any]]) -> dict[str, NDArray[Any]]:
    """Drops nothing that the program might read, and keeps each column's place."""
    named = list(_flattened(columns))
    names = [name for name, _ in named]
    sequences = {}
    for name, values in named:
        if names.count(name) > 1:
            raise InputError(f"the history has several columns named {name!r}. Give each its own name")
        if _is_sequence(values):
            sequences[name] = values if hasattr(values, "__len__") else list(values)
    numbers = {name: real_array(values, f"the history's {name!r}") for name, values in sequences.items()
               if not _is_label(values)}
    if not numbers:
        raise InputError("the history has no column of numbers. Give at least the time and the velocity")
    rows = max(len(array) for array in numbers.values())
    arrays = {}
    for name, values in sequences.items():
        if name in numbers:
            arrays[name] = numbers[name]
        elif len(values) == rows:
            # The program refuses this unit, if it needs the column.
            arrays[f"{name} [no numbers]"] = np.full(rows, np.nan)
    taken = {*_SETTINGS, *(name.lower() for name in sequences)}
    for name, value in named:
        if name.lower() not in taken and _is_number(value):
            arrays[name] = np.full(rows, float(value))
    return arrays


def _records(columns: list[tuple[Any, Any]]) -> NDArray[Any]:
    arrays = _arrays(columns)
    rows = max(len(array) for array in arrays.values())
    for name, array in arrays.items():
        arrays[name] = array = array.T if array.shape == (3, rows) and rows != 3 else array
        if len(array) != rows:
            shapes = ", ".join(f"{key!r} is {other.shape}" for key, other in arrays.items())
            raise InputError(f"the history's columns differ in length: {shapes}. Give each a row a time")
    # With several particles, each record is [row, particle].
    shape = max((array.shape[:2] for array in arrays.values() if array.ndim == 3), default=(rows,))
    vectors = {name: array.shape[-1:] if array.ndim > 1 else () for name, array in arrays.items()}
    records = np.empty(shape, [(name, "f8", vector) for name, vector in vectors.items()])
    for name, array in arrays.items():
        try:
            records[name] = array[:, None] if len(shape) == 2 and array.ndim < 3 else array
        except ValueError as error:
            raise InputError(f"the history's {name!r} is {array.shape}. Give it as [row], [row, 3] or "
                             "[row, particle, 3]") from error
    return records


def write_history(history: object, file: Path) -> None:
    columns = _named_columns(history)
    array = real_array(history, "the history") if columns is None else _records(columns)
    np.save(file, array if array.dtype.names else array.astype("f8", copy=False), allow_pickle=False)
