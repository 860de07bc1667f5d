"""A graph's attributes as columns, and its edges in the order that those follow."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from typing import Any, NamedTuple

from numpy.typing import NDArray

from culdesac._edges import Ints
from culdesac._errors import UnknownKey, near

Makers = Mapping[Any, Callable[[], NDArray[Any]]]


class Columns(Mapping[Hashable, NDArray[Any]]):
    """Read-only arrays by name, each made on its first use."""

    def __init__(self, makers: Makers) -> None:
        self.makers = makers
        self._made: dict[Hashable, NDArray[Any]] = {}

    def __getitem__(self, name: Hashable) -> NDArray[Any]:
        if name not in self.makers:
            raise UnknownKey(f"the graph has no column {name!r}{near(name, self.makers)}")
        if name not in self._made:
            self._made[name] = self.makers[name]()
            self._made[name].setflags(write=False)
        return self._made[name]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.makers)

    def __len__(self) -> int:
        return len(self.makers)

    def __repr__(self) -> str:
        return f"<columns: {', '.join(map(repr, self)) or 'none'}>"


NO_COLUMNS = Columns({})


class Given(NamedTuple):
    """A graph's edges in the order in which they were given, with loops and repeats.

    `codes` are those of the edge labels, and are needless if all edges are alike. A graph holds a
    function that returns this, or this itself.
    """

    ends: Ints
    codes: Ints | None
    vertex_data: Columns = NO_COLUMNS
    edge_data: Columns = NO_COLUMNS

    def __call__(self) -> "Given":
        return self
