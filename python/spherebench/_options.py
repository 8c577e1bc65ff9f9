"""Turns keywords into the program's flags. The program knows which there are, and checks their values."""
from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any, Iterable, Mapping, Union

from ._errors import InputError

PathLike = Union[str, "os.PathLike[str]"]
Option = Union[None, bool, float, PathLike, Iterable[Any]]

#: Flags that stand once for each of their values. The others take theirs between commas.
_REPEATED = ("field", "set", "sbatch")


def path_text(path: object, name: str) -> str:
    if not isinstance(path, (str, bytes, os.PathLike)):
        raise InputError(f"{name} is a {type(path).__name__}. Give a path")
    return os.fsdecode(path)


def path_word(path: PathLike) -> str:
    """Spelt so that it is taken for no flag, and for no list in brackets."""
    text = os.fsdecode(path)
    return "./" + text if text.startswith(("-", "[")) else text


def _plain(value: Any) -> Any:
    """Python's own value for NumPy's."""
    return value.tolist() if hasattr(value, "tolist") else value


def _text(value: object) -> str:
    value = _plain(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Path):
        # Path("paper") is a folder, and "paper" a name.
        return os.path.join(os.curdir, value)
    return os.fsdecode(value) if isinstance(value, (bytes, os.PathLike)) else str(value)


def _parts(value: object) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{key}={','.join(_parts(_plain(item)))}" for key, item in value.items()]
    if isinstance(value, Iterable) and not isinstance(value, (str, bytes)):
        return [_text(item) for item in value]
    return [_text(value)]


def flags(options: Mapping[str, Option]) -> list[str]:
    words = []
    for keyword, option in options.items():
        name = keyword.rstrip("_").replace("_", "-")
        if not re.fullmatch(r"[a-z][a-z0-9-]*", name) or name in ("help", "json"):
            raise InputError(f"{keyword!r} is no option. Give a flag of the program, with _ for -")
        value = _plain(option)
        if isinstance(value, (set, frozenset)) and name != "require":
            raise InputError(f"{keyword} is a set, which has no order. Give a list")
        if value is True:
            words.append(f"--{name}")
        elif value is not None and value is not False:
            parts = _parts(value)
            for text in parts if name in _REPEATED else [",".join(parts)]:
                if not text:
                    raise InputError(f"{keyword} is empty. Give it a value, or None")
                words.append(f"--{name}={text}")
    return words
