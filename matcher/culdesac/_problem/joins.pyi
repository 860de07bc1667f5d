from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from culdesac._edges import Ints
from culdesac._graph import Graph
from culdesac._problem.needs import Test

_Keys = NDArray[np.int64]

class Joins:
    def __init__(self, graph: Graph, number: Ints) -> None: ...
    def meeting(self, needs: Iterable[tuple[int, Test]], only_upward: bool = False) -> _Keys: ...
    def looped(self, test: Test) -> Ints: ...

def marked(offset: Ints, heads: Ints, keys: _Keys) -> NDArray[np.bool_]: ...
