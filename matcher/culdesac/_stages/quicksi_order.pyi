from culdesac._graph import Graph

class LabelPairs:
    def __init__(self, graph: Graph) -> None: ...
