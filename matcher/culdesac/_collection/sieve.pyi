from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from culdesac._collection.planning import Stage
from culdesac._pack import Pack

UNDECIDED: int
LACKS: int
CONTAINS: int
HARD: int

class Sieve:
    classes: NDArray[np.int32]
    largest: int
    def __init__(self, pack: Pack, classes: NDArray[np.int32], is_query: bool = False) -> None: ...

class QueryPlan:
    def __init__(
        self,
        sieve: Sieve,
        query: Sieve,
        stages: Sequence[Stage],
        induced: bool,
        steps: int,
    ) -> None: ...
    def sift(
        self, graph: int, end: int, verdicts: NDArray[np.uint8], found: NDArray[np.int32] | None
    ) -> int: ...
