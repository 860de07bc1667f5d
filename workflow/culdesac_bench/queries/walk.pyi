import numpy as np
from numpy.typing import NDArray

def component_sizes(
    offset: NDArray[np.longlong], neighbours: NDArray[np.int32]
) -> NDArray[np.int32]: ...

class Walker:
    def __init__(
        self,
        offset: NDArray[np.longlong],
        neighbours: NDArray[np.int32],
        starts: NDArray[np.int32],
        size: int,
        seed: int,
    ) -> None: ...
    def cut(
        self, index: int, induced: bool, added_edges: int
    ) -> tuple[NDArray[np.int32], NDArray[np.int32]]: ...
