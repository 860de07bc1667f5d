from culdesac._core.kernel import Kernel
from culdesac._graph import Graph

class CFLMatch(Kernel):
    def __init__(self, graph: Graph, *, leaf_check: bool = True) -> None: ...
