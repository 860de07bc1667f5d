from culdesac._edges import Ints
from culdesac._graph import Graph

class Index:
    number: Ints
    def __init__(self, graph: Graph, order: Ints | None = None) -> None: ...
