from culdesac._graph import Graph

class Index:
    def __init__(self, graph: Graph) -> None: ...
