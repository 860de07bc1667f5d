"""Get a sampler ready for a query, on each thread."""

import math
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from culdesac._counting.sampling.sampler import Sampler
from culdesac._edges import Ints
from culdesac._errors import InputError
from culdesac._features import USUAL_QUERY_SIZE
from culdesac._graph import Graph, joined_pairs
from culdesac._problem.common import close_pairs
from culdesac._problem.compiling import Terms
from culdesac._problem.cycles import with_cycles
from culdesac._problem.relations import Tables, as_given
from culdesac._request import Request

T = TypeVar("T")

_LARGE = 1 << 14  # In a graph of more vertices, cycles and shared neighbours are compared.


class Samplers:
    """One for each thread of the request. They stop at its timeout, which starts after indexing."""

    def __init__(self, data: Graph, query: Graph, request: Request) -> None:
        if len(query) > USUAL_QUERY_SIZE:  # Its order takes cubic time.
            raise InputError(f"only queries of up to {USUAL_QUERY_SIZE:,} vertices can be sampled")
        relations = data._derived(as_given)
        self.all = [Sampler(data, relations, request.induced) for _ in range(request.threads)]
        terms = self.all[0].compile(query, request.where)
        is_large = len(data) > _LARGE
        self._terms, self._links = _linked(
            with_cycles(terms, relations) if is_large else terms,
            data._derived(close_pairs) if is_large else {},
        )
        self._timeout = request.timeout

    def prepare(self, rng: np.random.Generator) -> float:
        """Return the logarithm of an upper bound on the count. Go on only if it is finite."""
        terms, links, timeout = self._terms, self._links, self._timeout
        sizes = self.on_each(lambda sampler: sampler.filter(terms, links, timeout))[0]
        if not sizes.all():
            return -math.inf
        self.order, links = _ordered(_adjacency(terms.query), links, sizes)
        seeds = dict(zip(self.all, rng.integers(2**63, size=len(self.all)).tolist(), strict=True))
        bound = self.on_each(lambda sampler: sampler.weigh(self.order, links, seeds[sampler]))[0]
        self.preparing_steps = self.all[0].steps()
        return bound

    def on_each(self, work: Callable[[Sampler], T]) -> Sequence[T]:
        """The first works on this thread. If it raises, all stop for good."""
        first, *others = self.all
        if not others:
            return [work(first)]
        with ThreadPoolExecutor(len(others), "culdesac search") as pool:
            try:
                results = pool.map(work, others)
                return [work(first), *results]
            except BaseException:
                for sampler in others:
                    sampler.cancel()
                raise


def _adjacency(query: Graph) -> NDArray[np.float32]:
    pairs, joined = joined_pairs(query), np.zeros((len(query), len(query)), np.float32)
    joined[*pairs.T] = joined[*pairs.T[::-1]] = 1
    return joined


def _linked(terms: Terms, close: Mapping[int, Tables]) -> tuple[Terms, Ints]:
    """A link for each edge, and for each other pair that shares many neighbours."""
    joined = _adjacency(terms.query)
    relation_of = terms.relation_of if terms.relations else np.zeros(joined.shape, np.uint16)
    links = np.where(joined, np.asarray(relation_of, np.int32), np.int32(-1))
    if not close:
        return terms, links
    shared = joined @ joined * (1 - np.eye(len(joined)) - joined)
    for number, least in enumerate(close, 1 + len(terms.relations)):
        links[shared >= least] = number
    relations = (*terms.relations, *close.values())
    return terms._replace(relations=relations, relation_of=relation_of), links


def _ordered(
    joined: NDArray[np.float32], links: Ints, sizes: NDArray[np.int64]
) -> tuple[Ints, Ints]:
    """An order that closes cycles early, and the links that say something new in it.

    The vertices that narrow no others come last.
    """
    shared = joined @ joined * ((links >= 0) - joined)
    order, is_open, links = list[int](), np.ones(len(sizes), np.bool_), links.copy()
    mapped, implied = np.zeros((2, len(sizes)), np.float32)
    while is_open.any():
        onward, closing = joined @ is_open, joined @ (mapped * is_open)
        ties = np.where(mapped + implied, mapped + np.maximum(implied - 1, 0) / 2 + 0.3 * onward, 0)
        keys = (onward + mapped + 1) / sizes, closing, ties, onward > 0, is_open
        order.append(best := int(np.lexsort(keys)[-1]))
        is_needless = (shared[best] > 0) & ~is_open & (joined @ (joined[best] * is_open) == 0)
        links[best, is_needless] = links[is_needless, best] = -1
        is_open[best] = False
        mapped += joined[best]
        np.maximum(implied, shared[best], out=implied)
    return np.array(order, np.int32), links
