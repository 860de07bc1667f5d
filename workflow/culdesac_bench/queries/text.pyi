import numpy as np
from numpy.typing import NDArray

def query_text(
    label_fields: list[bytes], codes: NDArray[np.int32], edges: NDArray[np.int32]
) -> str: ...
