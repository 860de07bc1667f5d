from culdesac._graph import Graph

class Tree:
    def __init__(
        self,
        graph: Graph,
        *,
        filter: str,
        order: str,
        looks_ahead: bool = False,
        leaves: bool = True,
    ) -> None: ...
    def open(self, query: Graph) -> list[int]: ...
    def children(self, prefix: list[int]) -> list[int]: ...
    def sample(self, path: list[int] | None, width: int, seed: int) -> tuple[float, bool]: ...
