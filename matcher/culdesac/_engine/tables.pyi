from culdesac._graph import Graph

class Catalogue:
    def __init__(self, graph: Graph, hubs_first: bool) -> None: ...
