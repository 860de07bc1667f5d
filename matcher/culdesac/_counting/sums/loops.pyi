from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from culdesac._counting.sums.patterns import Factors, Poll
from culdesac._counting.sums.planning import Nest
from culdesac._counting.sums.ranked import RankedGraph

MOST_VERTICES: int

class Loops:
    def __init__(
        self,
        nest: Nest,
        graph: RankedGraph,
        weights: Callable[[Factors, bool], NDArray[np.uint64] | None],
        modulus: int,
        output: NDArray[np.uint64] | None,
        poll: Poll,
    ) -> None: ...
    def total(self, image: int, stride: int) -> int: ...
