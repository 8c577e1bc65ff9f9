"""Writes a history's arrays as a .npy file, whose columns the program then finds as in any other."""
from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any, Mapping

import numpy as np

from ._errors import InputError
from ._numbers import real_array

if TYPE_CHECKING:
    from numpy.typing import NDArray


def _named_columns(history: Any) -> Mapping[Any, Any] | None:
    if isinstance(history, Mapping):
        return history
    if hasattr(history, "columns") and hasattr(history, "items"):
        # A table of pandas, whose index may be the time.
        index = {name: history.index.get_level_values(name) for name in history.index.names if name}
        return {**index, **dict(history.items())}
    names = getattr(getattr(history, "dtype", None), "names", None)
    return {name: history[name] for name in names} if names else None


def _records(columns: Mapping[Any, Any]) -> NDArray[Any]:
    arrays = {}
    for name, values in columns.items():
        # Settings and labels may stand beside the columns.
        is_label = getattr(getattr(values, "dtype", None), "kind", "") in ("U", "S", "b", "M")
        if values is None or np.isscalar(values) or getattr(values, "shape", None) == () or is_label:
            continue
        if not all(isinstance(value, str) for value in values):
            arrays[str(name)] = real_array(values, f"the history's {name!r}")
    if not arrays:
        raise InputError("the history has no column of numbers. Give at least the time and the velocity")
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
