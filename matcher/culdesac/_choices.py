"""Labels that stand for several: a query's `AnyOf` and `NoneOf`, and sets of labels."""

from collections.abc import Hashable, Iterable, Iterator

from culdesac._errors import WrongType


class LabelSet(frozenset[Hashable]):
    """A `set` that was given as a label. A plain `frozenset` is one label, like any hashable."""

    def __repr__(self) -> str:
        return "{" + ", ".join(sorted(map(repr, self))) + "}" if self else "set()"


class Choice:
    """Two choices are equal if they are of one kind and have the same labels."""

    def __init__(self, *labels: Hashable) -> None:
        try:
            self._labels = frozenset(labels)
        except TypeError:
            name = type(self).__name__
            raise WrongType(f"{name} takes each label as an argument: {name}(*labels)") from None

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._labels)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._labels == other._labels

    def __hash__(self) -> int:
        return hash(self._labels)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(sorted(map(repr, self)))})"


class AnyOf(Choice):
    """As a query's vertex label or edge label, it matches each of `labels`.

    >>> from culdesac import Graph, count
    >>> ethanol = Graph([(0, 1), (1, 2)], ["C", "C", "O"])
    >>> count(ethanol, Graph([("a", "b")], {"a": "C", "b": AnyOf("N", "O")}))
    1
    """


class NoneOf(Choice):
    """As a query's vertex label or edge label, it matches everything but `labels`."""


def has_several(labels: Iterable[Hashable]) -> bool:
    """Whether any of these labels stands for several."""
    return not _SEVERAL.isdisjoint(map(type, labels))


_SEVERAL = frozenset([LabelSet, AnyOf, NoneOf])
