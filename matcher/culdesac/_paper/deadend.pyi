from collections.abc import Callable

from culdesac._core.kernel import Kernel
from culdesac._graph import Graph

FILTERS: dict[str, int]
ORDERS: dict[str, int]

class DeadEnd(Kernel):
    def __init__(
        self,
        graph: Graph,
        *,
        filter: str,
        order: str,
        pruning: bool,
        observer: Callable[[str, int, list[tuple[int, int]], list[int]], object] | None = None,
    ) -> None: ...
