from collections.abc import Hashable, Iterator
from typing import Any

SMALL: int

def small_search(
    data: Any, query: Any, node_match: Any, edge_match: Any, induced: bool
) -> Iterator[dict[Hashable, Hashable]]: ...
