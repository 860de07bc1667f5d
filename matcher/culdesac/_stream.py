"""Turn a matcher, which pushes embeddings to a sink, into an iterator that is pulled.

A long search runs on a thread of its own, but only while the consumer waits for a batch. So it is
never more than one batch ahead, and an iterator at rest costs no processor time.
"""

import os
import threading
from collections.abc import Generator
from queue import SimpleQueue

import numpy as np
from numpy.typing import NDArray

from culdesac._algorithm import Matcher, Outcome
from culdesac._aside import received
from culdesac._core.kernel import Kernel
from culdesac._errors import SearchTimeout
from culdesac._graph import Graph
from culdesac._request import Request

Batch = NDArray[np.int32]

_SHORT_LIMIT, _SHORT_SECONDS = 2048, 0.001


class _Abandoned(Exception):
    """Unwinds a search whose consumer has gone."""


def streamed(
    matcher: Matcher, query: Graph, request: Request, at_once: int
) -> Generator[Batch, None, None]:
    """Yield embeddings as they are found. Up to a limit of `at_once`, they come in one batch.

    Most searches end before a thread could start. So a kernel gets a short try on this one. Its
    order repeats, which lets the full search leave out what that has given.
    """
    limit, timeout, keywords, given = request.limit, request.timeout, request.keywords(), 0
    is_few = limit is not None and limit <= at_once
    if is_few or (request.threads == 1 and isinstance(matcher, Kernel)):
        if not is_few and (limit is None or limit > _SHORT_LIMIT):
            keywords["limit"] = _SHORT_LIMIT
        if not is_few and (timeout is None or timeout > _SHORT_SECONDS):
            keywords["timeout"] = _SHORT_SECONDS
        batches: list[Batch] = []
        outcome = matcher.run(query, sink=batches.append, **keywords)
        if batches:
            yield batches[0] if len(batches) == 1 else np.concatenate(batches)
        given, cap = outcome.embeddings, outcome.status
        if is_few or cap == "complete" or keywords[cap] == getattr(request, cap):
            check_in_time(outcome)
            return
    check_in_time((yield from _threaded(matcher, query, request, given)), given)


def check_in_time(outcome: Outcome, earlier: int = 0) -> None:
    """Raise `SearchTimeout` if the search was cut short. An `earlier` try may have found more."""
    if outcome.status == "timeout":
        message = f"the search ran out of time after {outcome.seconds:.3g} s"
        raise SearchTimeout(message, max(outcome.embeddings, earlier))


def _threaded(
    matcher: Matcher, query: Graph, request: Request, skipped: int
) -> Generator[Batch, None, Outcome]:
    produced: SimpleQueue[Batch | Outcome | BaseException] = SimpleQueue()
    wanted: SimpleQueue[bool] = SimpleQueue()
    process = os.getpid()

    def hand_over(batch: Batch) -> None:
        produced.put(batch)
        if not wanted.get():
            raise _Abandoned

    def search() -> None:
        try:
            produced.put(matcher.run(query, sink=hand_over, **request.keywords()))
        except BaseException as error:
            produced.put(error)

    try:
        threading.Thread(target=search, name="culdesac search", daemon=True).start()
        while not isinstance(item := received(produced), Outcome):
            if isinstance(item, BaseException):
                raise item
            if len(item) > skipped:
                yield item[skipped:]
            if os.getpid() != process:
                raise RuntimeError("this search began before a fork, and its thread stayed behind")
            skipped = max(skipped - len(item), 0)
            wanted.put(True)
        return item
    finally:
        if isinstance(matcher, Kernel):
            matcher.cancel()
        wanted.put(False)
