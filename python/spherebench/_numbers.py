"""Takes the user's arrays as real numbers."""
from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import InputError

if TYPE_CHECKING:
    from numpy.typing import NDArray

# NumPy gives this module no types.
_masked: Any = np.ma


def real_array(values: Any, name: str) -> NDArray[Any]:
    """A masked value becomes NaN, so that what lies under the mask is never judged. Text is parsed."""
    try:
        if isinstance(values, (list, tuple)) and len(values) > 0 and hasattr(values[0], "shape"):
            values = _masked.stack(values)
        array: Any = values if isinstance(values, _masked.MaskedArray) else np.asarray(values)
        if array.dtype.kind in "OUST":
            array = array.astype(float)
    except (OverflowError, RuntimeError, TypeError, ValueError) as error:
        raise InputError(f"{name} is no regular array of numbers: {error}") from error
    if array.dtype.kind not in "fiu":
        raise InputError(f"{name} holds {array.dtype}. Give it real numbers")
    if _masked.is_masked(array):
        array = array.astype(float).filled(np.nan)
    return np.asarray(array)
