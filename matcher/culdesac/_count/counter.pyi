from culdesac._core.kernel import Kernel
from culdesac._graph import Graph

class Counter(Kernel):
    def __init__(self, data: Graph, induced: bool = False, *, cache_bytes: int = ...) -> None: ...
