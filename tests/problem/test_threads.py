"""One search on several threads, large enough that they share the work unprompted."""

import math
import os
import signal
import threading

import networkx as nx
import numpy as np
import pytest

import culdesac
from culdesac import SearchTimeout, count, from_networkx, match, match_arrays
from culdesac._counting.counter import Counter
from culdesac._engine import CULDESAC
from instances import eager_threads
from leftovers import assert_searches_end

DATA = from_networkx(nx.gnp_random_graph(50, 0.25, seed=5))
RING = from_networkx(nx.cycle_graph(6))
SEARCHES = [match, match_arrays, count]


def hopeless():
    return nx.gnp_random_graph(200, 0.8, seed=1), nx.complete_graph(32)


def as_keys(batches):
    return np.sort(np.concatenate(list(batches)) @ len(DATA) ** np.arange(len(RING)))


@pytest.mark.parametrize("unique", [False, True])
def test_threads_find_each_embedding_once(unique):
    expected = as_keys(match_arrays(DATA, RING, unique=unique))
    assert np.array_equal(as_keys(match_arrays(DATA, RING, unique=unique, threads=3)), expected)


@pytest.mark.parametrize("limit", [0, 1, 54_321, 200_001])
def test_the_limit_is_exact(limit):
    with eager_threads():
        batches = list(match_arrays(DATA, RING, limit=limit, threads=4))
        assert count(DATA, RING, limit=limit, threads=4) == limit
    assert (len(np.unique(as_keys(batches))) if batches else 0) == sum(map(len, batches)) == limit


def test_the_work_below_one_pinned_hub_is_shared(monkeypatch):
    workers, hand_in = set(), culdesac._engine.team._Team._hand_in

    def spy(self, engine, share, outcome, *rest):
        workers.update([engine] * bool(outcome.embeddings))
        hand_in(self, engine, share, outcome, *rest)

    monkeypatch.setattr(culdesac._engine.team._Team, "_hand_in", spy)
    data, query = from_networkx(nx.complete_graph(40)), from_networkx(nx.complete_graph(6))
    where = {0: np.array([7], np.int32)}
    outcome = CULDESAC.prepare(data).run(query, where=where, threads=2)
    assert (outcome.embeddings, len(workers)) == (math.perm(39, 5), 2)


@pytest.mark.parametrize("cache_bytes", [1 << 16, 1 << 27])
@pytest.mark.parametrize("threads", [2, 5])
def test_threads_count_with_a_common_cache(threads, cache_bytes, effort):
    half, tilings, paths = (12, 281, 7220) if effort > 1 else (10, 95, 2012)
    grid = from_networkx(nx.grid_2d_graph(4, half // 2))
    dominoes, path = nx.Graph((u, u + half) for u in range(half)), nx.path_graph(2 * half)
    counter = Counter(grid, cache_bytes=cache_bytes)
    for query, expected in [(dominoes, tilings * math.factorial(half) * 2**half), (path, paths)]:
        with eager_threads():
            assert counter.run(from_networkx(query), threads=threads).embeddings == expected
            bounded = counter.run(from_networkx(query), threads=threads, limit=expected + 1)
        assert (bounded.embeddings, bounded.status) == (expected, "complete")


@pytest.mark.parametrize("search", SEARCHES)
def test_a_timeout_ends_every_thread(search):
    with pytest.raises(SearchTimeout):
        list(search(*hopeless(), timeout=0.3, threads=3))
    assert_searches_end()


@pytest.mark.parametrize("search", SEARCHES)
def test_ctrl_c_ends_every_thread(search):
    data, query = map(from_networkx, hopeless())
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    ctrl_c = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    try:
        ctrl_c.start()
        with pytest.raises(KeyboardInterrupt):
            list(search(data, query, timeout=60, threads=3))
    finally:
        ctrl_c.cancel()
        signal.signal(signal.SIGINT, previous)
    assert_searches_end()


def test_an_abandoned_iterator_ends_every_thread():
    found = match_arrays(nx.complete_graph(30), nx.path_graph(20), threads=3)
    for _ in range(30):
        assert len(next(found))
    found.close()
    assert_searches_end()
