"""Search a collection: the sieve passes over all its graphs, and the engine takes the hard ones."""

import math
import time
from collections.abc import Callable, Hashable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from culdesac._arguments import checked_graphs
from culdesac._collection.collection import Collection
from culdesac._collection.planning import PlannedQuery, planned
from culdesac._collection.sieve import CONTAINS, HARD, LACKS, UNDECIDED
from culdesac._conditions import Allowed, Pairs, checked_where, with_conditions
from culdesac._edges import Ints
from culdesac._engine import CULDESAC, default_engine
from culdesac._engine.engine import Engine
from culdesac._errors import InputError, near
from culdesac._features import FEATURES, accepted
from culdesac._graph import Graph, without_labels
from culdesac._io.notation import for_collection
from culdesac._io.objects import DEFAULT_EDGE_LABEL, DEFAULT_LABEL
from culdesac._labels import ANY
from culdesac._naming import named_in_each
from culdesac._pack import Pack
from culdesac._request import Request

_GRAPHS_PER_THREAD = 2000  # Fewer are sifted before a thread has started.
_SHARES_PER_THREAD = 4


class CollectionSearch:
    """One query in one collection. `where` has names, since each graph has its own positions."""

    def __init__(
        self,
        collection: Collection,
        query: Any,
        request: Request,
        where: Allowed | None,
        forbid: Pairs | None = None,
        label: str | None = DEFAULT_LABEL,
        edge_label: str | None = DEFAULT_EDGE_LABEL,
    ) -> None:
        self._request, self._limit = request, math.inf if request.limit is None else request.limit
        self._pack = pack = collection._pack
        self.verdicts = np.full(len(pack), UNDECIDED, np.uint8)
        self._planned: PlannedQuery | None = None
        self._images: Ints | None = None  # a row for each graph, by depth
        self._deadline, self._engines = math.inf, set[Engine]()
        if len(pack):
            summary = collection._summary
            query = checked_graphs(summary, query, label, edge_label, 4)[1]
            query = for_collection(query, pack.edge_label_names)
            query = accepted(summary, query, CULDESAC.name, FEATURES)
            query = with_conditions(summary, query, None, forbid, request.induced)
            tests = _tests(pack, query, where)
            self._planned = planned(pack, collection._sieve, summary, query, tests, request.induced)

    def run(self, *, keeps_matches: bool = False) -> tuple[list[int], list[int]]:
        """The graphs that contain the query, and those that time ran out for."""
        if self._planned is None or self._limit == 0:
            return [], []
        if self._request.timeout is not None:
            self._deadline = time.monotonic() + self._request.timeout
        size = len(self._pack)
        if keeps_matches:
            self._images = np.empty((size, len(self._planned.order)), np.int32)
        threads = min(self._request.threads, size // _GRAPHS_PER_THREAD + 1)
        step = -(-size // (_SHARES_PER_THREAD * threads))
        self._share_out(
            self._sift, [range(size)[at : at + step] for at in range(0, size, step)], threads
        )
        hard = np.flatnonzero(self.verdicts == HARD).tolist()
        self._threads_each = max(self._request.threads // max(len(hard), 1), 1)
        self._share_out(self._solve, hard, min(self._request.threads, len(hard)))
        positions = np.flatnonzero(self.verdicts == CONTAINS)
        end = positions[int(self._limit) - 1] + 1 if len(positions) >= self._limit else size
        is_open = (self.verdicts[:end] == UNDECIDED) | (self.verdicts[:end] == HARD)
        return positions[positions < end].tolist(), np.flatnonzero(is_open).tolist()

    def matches(self, positions: list[int]) -> dict[int, dict[Hashable, Hashable]]:
        """An embedding in each of these hits of a run that kept them."""
        if self._planned is None or self._images is None:
            return {}
        rows = self._images.take(positions, axis=0).take(np.argsort(self._planned.order), axis=1)
        names = map(self._pack.vertices.__getitem__, positions)
        found = named_in_each(rows, tuple(self._planned.query.vertices), names)
        return dict(zip(positions, found, strict=True))

    def _share_out(self, work: Callable[[Any], None], items: Iterable[Any], threads: int) -> None:
        if threads <= 1:
            for item in items:
                work(item)
            return
        pool = ThreadPoolExecutor(threads, "culdesac search")
        try:
            list(pool.map(work, items))
        except BaseException:
            self._deadline = -math.inf
            for engine in self._engines.copy():
                engine.cancel()
            raise
        finally:
            pool.shutdown(cancel_futures=True)

    def _is_needed(self, graph: int) -> bool:
        """Whether there is time for this graph, and it could still be among the first `limit`."""
        has_enough = self._limit <= graph and (
            np.count_nonzero(self.verdicts[:graph] == CONTAINS) >= self._limit
        )
        return not has_enough and time.monotonic() < self._deadline

    def _sift(self, graphs: range) -> None:
        graph = graphs.start
        while self._planned and graph < graphs.stop and self._is_needed(graph):
            graph = self._planned.plan.sift(graph, graphs.stop, self.verdicts, self._images)

    def _solve(self, graph: int) -> None:
        if self._planned is None or not self._is_needed(graph):
            return
        pack, (_, order, query, flags) = self._pack, self._planned
        codes = range(len(pack.label_names)), range(len(pack.edge_label_names))
        data = replace(pack, label_names=codes[0], edge_label_names=codes[1]).graph(graph)
        if query._label_names == (ANY,):
            data, query = without_labels(data), without_labels(query)
        own = slice(*pack.vertex_starts[graph : graph + 2])
        where = {v: np.flatnonzero(each[own]).astype(np.int32) for v, each in flags.items()}
        self._engines.add(engine := default_engine(data, self._request.induced))
        if (left := self._deadline - time.monotonic()) > 0:
            rows: list[Ints] = []
            found = engine.run(
                query,
                limit=1,
                timeout=left,
                sink=rows.append,
                where=where,
                threads=self._threads_each,
            )
            if rows and self._images is not None:
                self._images[graph] = rows[0][0, order]
            if found.status != "timeout":
                self.verdicts[graph] = CONTAINS if found.embeddings else LACKS
        self._engines.remove(engine)


def _tests(
    pack: Pack, query: Graph, where: Allowed | None
) -> Mapping[int, Callable[[Any], object]]:
    """`where` as a function for each position. A name need not be in every graph."""
    tests: dict[int, Callable[[Hashable], object]] = {}
    for position, allowed in checked_where(query, {} if where is None else where, None).items():
        if callable(allowed):
            tests[position] = allowed
            continue
        names = set(allowed)
        if unknown := names.difference(chain(*pack.vertices)):
            name = unknown.pop()
            raise InputError(
                f"where: the collection has no vertex {name!r}{near(name, chain(*pack.vertices))}"
            )
        tests[position] = names.__contains__
    return tests
