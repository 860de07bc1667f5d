"""Limits, timeouts, interrupts and threads."""

import random
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from math import factorial

import pytest

from culdesac import Graph, InputError
from culdesac._counting.counter import Counter
from oracle import brute_force, given_time, graph_of, random_graph


def path(size, isolated=0):
    return graph_of([0] * (size + isolated), [(v - 1, v) for v in range(1, size)])


STAR = graph_of([0] * 41, [(0, leaf) for leaf in range(1, 41)])
DATA = random_graph(random.Random(1), 300, 0.1, 1)
EDGE = path(2)
ENDLESS = path(25)


def assert_still_counts(counter):
    assert counter.run(EDGE).embeddings == 2 * len(DATA.edges)


@pytest.mark.parametrize("limit", [100, 2**63, 2**64 - 1, 2**64, 10**30, factorial(40)])
def test_a_limit_of_any_size_is_met_exactly(limit):
    outcome = Counter(STAR).run(STAR, limit=limit)
    assert (outcome.embeddings, outcome.status) == (limit, "limit")


@pytest.mark.parametrize("limit", [factorial(40) + 1, 10**6000], ids=["by one", "by far"])
def test_a_limit_above_the_count_changes_nothing(limit):
    outcome = Counter(STAR).run(STAR, limit=limit)
    assert (outcome.embeddings, outcome.status) == (factorial(40), "complete")


@pytest.mark.parametrize(("isolated", "digits"), [(0, 5), (20, 50), (200, 440)])
def test_a_limit_ends_an_endless_count(isolated, digits):
    limit = 10**digits
    outcome = Counter(DATA).run(path(25, isolated), limit=limit, timeout=60)
    assert (outcome.embeddings, outcome.status) == (limit, "limit")


def test_a_timeout_gives_what_was_counted_and_the_next_count_works():
    counter = Counter(DATA)
    assert counter.run(ENDLESS, timeout=0).status == "timeout"
    assert given_time(lambda timeout: counter.run(ENDLESS, timeout=timeout).embeddings)
    assert_still_counts(counter)


@pytest.mark.parametrize("induced", [False, True])
def test_a_count_cut_short_is_a_lower_bound(induced):
    partial = 0
    for seed in range(12):
        rng = random.Random(seed)
        counter = Counter(random_graph(rng, 70, 0.15, 3), induced)
        edges = [(rng.randrange(v), v) for v in range(1, 10)]
        query = graph_of([rng.randrange(3) for _ in range(10)], edges)
        whole = counter.run(query)
        for share in (0, 0.1, 0.5, 0.9):
            outcome = counter.run(query, timeout=share * whole.seconds)
            assert outcome.embeddings <= whole.embeddings, seed
            assert outcome.status == "timeout" or outcome.embeddings == whole.embeddings, seed
            # A timeout of 0 stops after a fixed amount of work, however fast the machine is.
            partial += share == 0 and 0 < outcome.embeddings < whole.embeddings
    assert partial


def test_cancel_ends_a_count_from_another_thread():
    counter = Counter(DATA)
    threading.Timer(0.05, counter.cancel).start()
    assert counter.run(ENDLESS).status == "timeout"


def test_ctrl_c_interrupts_and_the_next_count_works():
    counter = Counter(DATA)
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        counter.run(ENDLESS)
    assert_still_counts(counter)


def test_counters_share_a_graph_across_threads():
    rng = random.Random(2)
    data = random_graph(rng, 20, 0.3, 2)
    queries = [random_graph(rng, 5, 0.5, 2) for _ in range(16)]
    with ThreadPoolExecutor(4) as pool:
        counts = list(pool.map(lambda query: Counter(data).run(query).embeddings, queries))
    assert counts == [len(brute_force(data, query)) for query in queries]


def test_queries_that_need_no_search_do_not_inherit_the_last_count():
    counter = Counter(DATA)
    assert_still_counts(counter)
    assert counter.run(Graph()).embeddings == 1
    assert counter.run(graph_of(["absent"], [])).embeddings == 0
    assert counter.run(EDGE, limit=0).embeddings == 0


def test_refusals():
    with pytest.raises(InputError, match="4,096"):
        Counter(DATA).run(path(4097))
    with pytest.raises(TypeError, match="sink"):
        Counter(DATA).run(EDGE, sink=print)
