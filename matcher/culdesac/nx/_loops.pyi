from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from culdesac._edges import Ints

def edges_of(
    nodes: Sequence[Hashable], adjacency: Any, directed: bool
) -> tuple[Ints, list[Any]]: ...
def classes(items: Sequence[Any]) -> tuple[list[Any], Ints]: ...
def mappings(
    rows: Ints, nodes: Sequence[Hashable], query_nodes: Sequence[Hashable]
) -> Iterator[dict[Hashable, Hashable]]: ...
