"""Turn a matcher, which pushes embeddings to a sink, into an iterator that is pulled.

The search runs on a thread of its own, but only while the consumer waits for a batch. So it is
never more than one batch ahead, and an iterator at rest costs no processor time.
"""

import threading
from collections.abc import Generator, Mapping
from queue import SimpleQueue
from typing import Any

import numpy as np
from numpy.typing import NDArray

from culdesac._algorithm import Matcher, Outcome
from culdesac._core.kernel import Kernel
from culdesac._graph import Graph

Batch = NDArray[np.int32]


class _Abandoned(Exception):
    """Unwinds a search whose consumer has gone."""


def lazy_batches(
    matcher: Matcher, query: Graph, keywords: Mapping[str, Any]
) -> Generator[Batch, None, Outcome]:
    """Yield embeddings as they are found, and return how the search ended."""
    produced: SimpleQueue[Batch | Outcome | BaseException] = SimpleQueue()
    wanted: SimpleQueue[bool] = SimpleQueue()

    def hand_over(batch: Batch) -> None:
        produced.put(batch)
        if not wanted.get():
            raise _Abandoned

    def search() -> None:
        try:
            produced.put(matcher.run(query, sink=hand_over, **keywords))
        except BaseException as error:
            produced.put(error)

    try:
        threading.Thread(target=search, name="culdesac search", daemon=True).start()
        while not isinstance(item := produced.get(), Outcome):
            if isinstance(item, BaseException):
                raise item
            yield item
            wanted.put(True)
        return item
    finally:
        if isinstance(matcher, Kernel):
            matcher.cancel()
        wanted.put(False)


def eager_batches(
    matcher: Matcher, query: Graph, keywords: Mapping[str, Any]
) -> Generator[Batch, None, Outcome]:
    """The same for a small limit, without the cost of a thread: one batch, at the end."""
    batches: list[Batch] = []
    outcome = matcher.run(query, sink=batches.append, **keywords)
    if batches:
        yield batches[0] if len(batches) == 1 else np.concatenate(batches)
    return outcome
