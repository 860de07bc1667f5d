"""Ctrl-C during long phases, forks, and queries too deep for a thread's usual stack."""

import os
import signal
import threading
import time

import networkx as nx
import numpy as np
import pytest

import culdesac
from culdesac import Graph, _aside
from culdesac._problem import relations

TRIANGLE = Graph([(0, 1), (1, 2), (0, 2)], directed=True)


@pytest.fixture(autouse=True)
def waits_are_resumed():
    """RDKit leaves a process in this state."""
    signal.siginterrupt(signal.SIGINT, False)
    yield
    signal.siginterrupt(signal.SIGINT, True)


def interrupt_soon():
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()


@pytest.mark.parametrize("call", [culdesac.contains, lambda *both: next(culdesac.match(*both))])
@pytest.mark.parametrize("phase", ["find_twins", "split_twins"])
def test_ctrl_c_does_not_wait_for_the_index(call, phase, monkeypatch):
    data, may_end, threads = Graph(TRIANGLE.edges, directed=True), threading.Event(), []
    real = getattr(relations, phase)

    def stuck(*arguments):
        threads.append(threading.current_thread())
        may_end.wait(60)
        return real(*arguments)

    monkeypatch.setattr(_aside, "_MANY_EDGES", 3)
    monkeypatch.setattr(relations, phase, stuck)
    query = Graph([(0, 1)], directed=True)
    interrupt_soon()
    with pytest.raises(KeyboardInterrupt):
        call(data, query)
    assert threads[0] is not threading.main_thread()
    may_end.set()
    assert call(data, query)


def test_ctrl_c_reaches_an_iterator_that_waits_for_its_thread():
    grid, started = nx.grid_2d_graph(20, 20), time.process_time()
    interrupt_soon()
    with pytest.raises(KeyboardInterrupt):
        next(culdesac.match(grid, nx.cycle_graph(101), timeout=60))
    assert time.process_time() - started < 30


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_an_iterator_that_began_before_a_fork_raises_in_the_child():
    batches = culdesac.match_arrays(nx.complete_graph(40), nx.complete_graph(9))
    next(batches), next(batches)
    if (child := os.fork()) == 0:
        signal.alarm(60)
        try:
            next(batches)
        except RuntimeError as error:
            os._exit(7 * ("fork" in str(error)))
        finally:
            os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 7
    assert len(next(batches))


def chain(size):
    """A path whose labels leave only the identity."""
    ends = np.column_stack([np.arange(size - 1), np.arange(1, size)])
    return Graph(ends, np.minimum(np.arange(size) % 97, 3), vertices=range(size))


@pytest.mark.parametrize(
    "keywords", [{}, {"induced": True}, {"threads": 2}, {"options": {"layout": "large"}}]
)
def test_a_query_of_4096_vertices_is_matched(keywords):
    (rows,) = culdesac.match_arrays(chain(4100), chain(4096), limit=5, **keywords)
    assert rows.tolist() == [list(range(4096))]


@pytest.mark.parametrize("method", ["auto", "counter"])
def test_a_large_query_is_counted(method):
    assert culdesac.count(chain(4100), chain(4096), options={"method": method}) == 1
    comb = nx.path_graph(400)  # like a chain of 400 carbon atoms with their hydrogens
    comb.add_edges_from((atom, (atom, one)) for atom in range(400) for one in range(2))
    assert culdesac.count(Graph(comb.edges), comb, options={"method": method}) == 2**401


def test_ctrl_c_ends_a_deep_search_and_the_matcher_goes_on():
    data = Graph(nx.grid_2d_graph(45, 45).edges)
    matcher, started = culdesac.algorithms()["culdesac"].prepare(data), time.process_time()
    interrupt_soon()
    with pytest.raises(KeyboardInterrupt):
        matcher.run(Graph(nx.path_graph(1500).edges), timeout=60)
    assert time.process_time() - started < 30
    assert matcher.run(Graph([(0, 1)])).embeddings == 2 * len(data.edges)
