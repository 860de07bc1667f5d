import numpy as np
from numpy.typing import NDArray

from culdesac._graph import Graph

class Index:
    def __init__(self, graph: Graph, order: NDArray[np.int32] | None = None) -> None: ...
