"""Make an array of an attribute's values, with a type that NumPy can compare."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from culdesac._columns import Makers
from culdesac._io.columns.cells import MISSING, is_number
from culdesac._labels import coded

_WHOLE = re.compile(r"[-+]?[0-9]{1,18}")
_IDENTIFIER = re.compile(r"0[0-9]+|[0-9]{19,}")  # A number would lose a part of it.
_TRUTHS = {"true": True, "false": False}
_GAPS = MISSING - {"inf"}


def typed(values: Sequence[Any]) -> NDArray[Any]:
    """Booleans or numbers if all are, and else objects. A missing number, or None, becomes NaN."""
    kinds = {_kind(kind) for kind in set(map(type, values))}
    if kinds in ({"b"}, {"n"}):
        return np.array(values)
    if kinds == {"n", None}:
        return np.array(values, np.float64)
    return np.fromiter(values, object, len(values))


def _kind(kind: type) -> str | None:
    if issubclass(kind, bool | np.bool_):
        return "b"
    is_number = issubclass(kind, int | float | np.integer | np.floating)
    return "n" if is_number else None if kind is type(None) else "other"


def parsed(values: Sequence[Any]) -> NDArray[Any]:
    """The same for the values of a file, in which text may spell numbers or Booleans."""
    if not set(map(type, values)) <= {str, type(None)}:
        return typed(values)
    words, codes = coded(values)
    known = [word for word in words if word and word.lower() not in _GAPS]
    meaning: Mapping[str, Any] = {word: word for word in words if word}
    if known and all(word.lower() in _TRUTHS for word in known):
        meaning = {word: _TRUTHS[word.lower()] for word in known}
    elif known and all(map(_is_plain_number, known)):
        meaning = {word: int(word) if _WHOLE.fullmatch(word) else float(word) for word in known}
    return typed(list(map(meaning.get, words)))[codes]


def _is_plain_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return (is_number(word) or "inf" in word.lower()) and not _IDENTIFIER.fullmatch(word)


def transposed(
    items: Sequence[Mapping[Any, Any]], make: Callable[[Sequence[Any]], NDArray[Any]] = typed
) -> Makers:
    """A column for each attribute that any item has. Later changes to the items do not show."""
    names = dict.fromkeys(name for item in items for name in item)
    return {name: partial(make, [item.get(name) for item in items]) for name in names}


def taken(makers: Makers, rows: NDArray[Any]) -> Makers:
    """These rows of each column. A row -1 is missing."""

    def take(make: Callable[[], NDArray[Any]]) -> NDArray[Any]:
        return (typed([*make().tolist(), None]) if (rows < 0).any() else make()).take(rows)

    return {name: partial(take, make) for name, make in makers.items()}
