from culdesac._core.kernel import Kernel
from culdesac._graph import Graph

class Engine(Kernel):
    def __init__(
        self, graph: Graph, *, hubs_first: bool, layout: str, instructions: str, **settings: int
    ) -> None: ...
