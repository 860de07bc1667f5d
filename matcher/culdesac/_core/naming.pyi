from collections.abc import Hashable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

def named_rows(
    rows: NDArray[np.int32], keys: tuple[Hashable, ...], names: Sequence[Hashable]
) -> Iterator[dict[Hashable, Hashable]]: ...
