from collections.abc import Hashable, Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

def named_rows(
    rows: NDArray[np.int32], keys: tuple[Hashable, ...], names: Sequence[Hashable]
) -> Iterator[dict[Hashable, Hashable]]: ...
def named_in_each(
    rows: NDArray[np.int32], keys: tuple[Hashable, ...], graphs: Iterable[Sequence[Hashable]]
) -> Iterator[dict[Hashable, Hashable]]: ...
