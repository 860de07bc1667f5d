import numpy as np
from numpy.typing import NDArray

def multiply(target: NDArray[np.uint64], factor: NDArray[np.uint64], modulus: int) -> None: ...
def add_multiple(
    target: NDArray[np.uint64], term: NDArray[np.uint64], factor: int, modulus: int
) -> None: ...
