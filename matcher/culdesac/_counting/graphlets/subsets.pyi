import numpy as np
from numpy.typing import NDArray

from culdesac._counting.sums.patterns import Poll
from culdesac._counting.sums.ranked import Adjacency

class Subsets:
    def __init__(
        self,
        rows: Adjacency,
        joins: NDArray[np.uint8],
        width: int,
        size: int,
        tally: NDArray[np.int64],
        poll: Poll,
    ) -> None: ...
    def total(self, root: int, stride: int) -> int: ...

def settle(tally: NDArray[np.int64], width: int, size: int) -> None: ...
