"""Time the Python interface, overhead included, beside NetworkX as its users call it."""

import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from statistics import median

from networkx.algorithms.isomorphism import GraphMatcher, categorical_node_match

import culdesac
from culdesac_bench.bench.inputs import Inputs, QuerySet
from culdesac_bench.bench.table import Table

_LIMIT, _CAP = 1000, 2.0


def report(inputs: Inputs) -> None:
    """median microseconds a query; 40 queries, limit 1,000, cap 2 s, an indexed graph"""
    wanted = QuerySet("yeast", "walk", 8)
    data, queries = inputs.graph(wanted.dataset), inputs.queries(wanted, 40)
    network = culdesac.to_networkx(data)
    same_label = categorical_node_match("label", None)
    culdesac.match_arrays(data, queries[0])  # indexes the graph
    ours, theirs, counts = [], [], []
    for query in queries:
        started = time.perf_counter()
        arrays = list(culdesac.match_arrays(data, query, limit=_LIMIT))
        ours.append(time.perf_counter() - started)
        counts.append(sum(map(len, arrays)))
    for query, count in zip(queries, counts, strict=True):
        pattern = culdesac.to_networkx(query)
        started = time.perf_counter()
        with _cut_short_after(_CAP):
            search = GraphMatcher(network, pattern, node_match=same_label)
            found = list(islice(search.subgraph_monomorphisms_iter(), _LIMIT))
            if len(found) != count:
                raise RuntimeError(f"NetworkX found {len(found)} embeddings, and culdesac {count}")
        theirs.append(time.perf_counter() - started)
    times = [f"{median(seconds) * 1e6:,.0f}" for seconds in (ours, theirs)]
    table = Table("set", "match_arrays", "NetworkX", "speed-up")
    table.row(wanted, *times, f"{median(theirs) / median(ours):,.0f}")


@contextmanager
def _cut_short_after(seconds: float) -> Iterator[None]:
    """NetworkX has no timeout, and some queries take it very long."""

    def expire(*_: object) -> None:
        raise TimeoutError

    previous = signal.signal(signal.SIGALRM, expire)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    except TimeoutError:
        pass
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
