"""The wildcard, and when a label of a query equals a label of a data graph."""

from collections.abc import Hashable, Sequence
from enum import Enum

ABSENT = -1  # the code of a query label that the data graph lacks
WILD = -2  # the code of `ANY`


class _Wildcard(Enum):
    ANY = "*"

    def __repr__(self) -> str:
        return "culdesac.ANY"

    def __str__(self) -> str:
        return self.value


ANY = _Wildcard.ANY
"""As a query's vertex label or edge label, it matches every label."""


class LabelCodes:
    """Finds labels among a data graph's `names`."""

    def __init__(self, names: Sequence[Hashable]) -> None:
        self._by_name = {name: code for code, name in enumerate(names)}
        self._by_text = {str(name): code for code, name in enumerate(names)}

    def of(self, names: Sequence[Hashable], as_text: bool) -> list[int]:
        """The code of each of a query's `names`. Files do not tell 7 from "7", hence `as_text`."""
        if as_text:
            return [WILD if n is ANY else self._by_text.get(str(n), ABSENT) for n in names]
        return [WILD if n is ANY else self._by_name.get(n, ABSENT) for n in names]
