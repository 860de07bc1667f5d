from culdesac._algorithm import OptionValue
from culdesac._core.kernel import Kernel
from culdesac._graph import Graph

class Engine(Kernel):
    def __init__(self, graph: Graph, **options: OptionValue) -> None: ...
