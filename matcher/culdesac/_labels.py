"""The wildcard, and when a label of a query equals a label of a data graph."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from enum import Enum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from culdesac._choices import Choice, LabelSet, NoneOf, has_several
from culdesac._edges import Ints

Coded = tuple[tuple[Any, ...], Ints]  # distinct labels, and the place of each item's among them
Flags = NDArray[np.bool_]

ABSENT = -1  # the code of a query label that the data graph lacks
WILD = -2  # the code of `ANY`

_NOTHING: Mapping[int, Flags] = {}
_WHOLE = re.compile(r"(-?[0-9]+)\.0+")


class _Wildcard(Enum):
    ANY = "*"

    def __repr__(self) -> str:
        return "culdesac.ANY"

    def __str__(self) -> str:
        return self.value


ANY = _Wildcard.ANY
"""As a query's vertex label or edge label, it matches every label."""


class Matched(NamedTuple):
    """For each label of a query, the code of the data graph's label that it matches.

    That is ABSENT if there is none, and WILD if there are more. Unless it matches all, `several`
    then has a flag for each code, under the label's place.
    """

    codes: list[int]
    several: Mapping[int, Flags] = _NOTHING


class LabelCodes:
    """Finds labels among a data graph's `names`. Of a set there, it finds each member."""

    def __init__(self, names: Sequence[Hashable]) -> None:
        self._count = len(names)
        self._holders: list[list[int]] = []  # if there are sets, the codes that hold each member
        if LabelSet in map(type, names):
            holders: dict[Hashable, list[int]] = {}
            for code, name in enumerate(names):
                for member in name if type(name) is LabelSet else [name]:
                    holders.setdefault(member, []).append(code)
            names, self._holders = list(holders), list(holders.values())
        self._by_name = {name: code for code, name in enumerate(names)}
        self._by_text = {str(name): code for code, name in enumerate(names)}

    def of(self, names: Sequence[Hashable], as_text: bool) -> Matched:
        """What a query's `names` match. Files do not tell 7 from "7", hence `as_text`."""
        codes = self._places(names, as_text)
        if not (self._holders or (ABSENT in codes and has_several(names))):
            return tuple.__new__(Matched, (codes, _NOTHING))
        several = {}
        for at, name in enumerate(names):
            found = np.flatnonzero(flags := self._flags(name, as_text)).tolist()
            codes[at] = WILD if name is ANY or found[1:] else found[0] if found else ABSENT
            if 1 < len(found) < self._count:
                several[at] = flags
        return Matched(codes, several)

    def _flags(self, name: Hashable, as_text: bool) -> Flags:
        flags = np.full(self._count, name is ANY or type(name) is LabelSet)
        if type(name) is LabelSet:
            for member in name:
                flags &= self._flags(member, as_text)
            return flags
        members = list(name) if isinstance(name, Choice) else [name]
        for member, place in zip(members, self._places(members, as_text), strict=True):
            if place >= 0:
                flags[self._holders[place] if self._holders else place] = True
            elif member is not name and (member is ANY or isinstance(member, Choice)):
                flags |= self._flags(member, as_text)
        return ~flags if isinstance(name, NoneOf) else flags

    def _places(self, names: Sequence[Hashable], as_text: bool) -> list[int]:
        if as_text:
            codes = [WILD if n is ANY else self._by_text.get(str(n), ABSENT) for n in names]
            return list(map(self._or_respelt, codes, names)) if ABSENT in codes else codes
        return [WILD if n is ANY else self._by_name.get(n, ABSENT) for n in names]

    def _or_respelt(self, code: int, name: Hashable) -> int:
        """Programs that keep numbers as doubles write 7.0, which will do if there is no 7."""
        whole = without_decimals(str(name))
        other = self._by_text.get(whole, self._by_text.get(f"{whole}.0", ABSENT))
        return other if code == ABSENT else code


def without_decimals(text: str) -> str:
    """Make 7 of 7.0, and leave any other text alone."""
    return found[1] if (found := _WHOLE.fullmatch(text)) else text


def no_labels(size: int) -> Coded:
    """The label names and codes of an unlabelled graph."""
    return (None,), np.zeros(size, np.int32)


def coded(labels: Iterable[Hashable]) -> Coded:
    """The distinct labels in order of first use, and the place of each label among them."""
    code: dict[Hashable, int] = {}
    codes = [
        code.setdefault(LabelSet(label) if type(label) is set else label, len(code))  # type: ignore[comparison-overlap]
        for label in labels
    ]
    return tuple(code), np.array(codes, np.int32)


def recoded(labels: Iterable[Hashable], codes: Ints) -> Coded:
    """The same for labels that `codes` refer to, some of which may be equal."""
    names, places = coded(labels)
    return names, codes if len(names) == len(places) else places[codes]


def in_order_of_use(labels: Sequence[Hashable], codes: Ints) -> Coded:
    """Number the labels that `codes` refer to as they first occur, and drop the others."""
    if len(codes) < 200:  # NumPy takes longer to start.
        return coded(map(labels.__getitem__, codes.tolist()))
    firsts = np.full(len(labels), len(codes))
    np.minimum.at(firsts, codes, np.arange(len(codes)))
    order = np.argsort(firsts)
    used = order[: np.count_nonzero(firsts < len(codes))].tolist()
    return tuple(map(labels.__getitem__, used)), np.argsort(order).astype(np.int32)[codes]
