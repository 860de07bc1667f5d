"""`match`, `match_arrays` and `count`, as users call them."""

import math
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import islice

import networkx as nx
import numpy as np
import pytest
from networkx.algorithms.isomorphism import GraphMatcher, categorical_node_match

import culdesac
from culdesac import Graph, InputError, InputWarning, SearchTimeout
from leftovers import assert_searches_end
from oracle import as_networkx, given_time, random_instance, small_cases

pytestmark = pytest.mark.filterwarnings("ignore::culdesac.InputWarning")

TRIANGLE = Graph([("a", "b"), ("b", "c"), ("c", "a")])
PATH = Graph([(0, 1), (1, 2)])


def hopeless():
    """No embedding, and no short proof of that: a clique a little too large for a dense graph."""
    return nx.gnp_random_graph(200, 0.8, seed=1), nx.complete_graph(32)


def test_the_public_names_are_these():
    assert " ".join(culdesac.__all__) == (
        "ANY Algorithm AnyOf ApproximateCount Collection Graph InputError InputWarning Matcher "
        "NoneOf Option Outcome SearchTimeout algorithms approximate_count build_info census "
        "contains count count_by_vertex from_networkx match match_arrays match_table orbits "
        "read_collection read_graph read_graphs sample search to_networkx write_graph"
    )


def test_the_library_imports_nothing_heavy():
    code = "import sys; from culdesac import *; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    heavy = {"snakemake", "pandas", "matplotlib", "networkx", "culdesac_baselines"}
    assert not heavy & set(loaded)


@pytest.mark.parametrize("case", small_cases(), ids=lambda case: case["name"])
def test_small_cases(case):
    for induced, expected in [(False, case["embeddings"]), (True, case["induced"])]:
        graphs = case["data"], case["query"]
        assert culdesac.count(*graphs, induced=induced) == expected
        assert len(list(culdesac.match(*graphs, induced=induced))) == expected
        assert sum(map(len, culdesac.match_arrays(*graphs, induced=induced))) == expected


@pytest.mark.parametrize("induced", [False, True])
def test_random_instances_against_networkx(induced):
    for seed in range(150):
        data, query = map(as_networkx, random_instance(seed))
        data = nx.relabel_nodes(data, lambda vertex: ("protein", vertex))
        oracle = GraphMatcher(data, query, node_match=categorical_node_match("label", None))
        found = oracle.subgraph_isomorphisms_iter if induced else oracle.subgraph_monomorphisms_iter
        expected = sorted(sorted((u, v) for v, u in each.items()) for each in found())
        ours = sorted(sorted(each.items()) for each in culdesac.match(data, query, induced=induced))
        assert ours == expected
        assert culdesac.count(data, query, induced=induced) == len(expected)


def test_match_is_lazy_and_stops_when_dropped():
    embeddings = culdesac.match(nx.complete_graph(40), nx.complete_graph(10))
    assert math.perm(40, 10) > 1e15
    assert all(len(set(each.values())) == 10 for each in islice(embeddings, 60_000))
    del embeddings
    assert_searches_end()


def test_a_resting_iterator_does_not_hold_up_exit():
    code = (
        "import culdesac, networkx as nx\n"
        "kept = culdesac.match(nx.complete_graph(40), nx.complete_graph(10))\n"
        "print(len(next(kept)))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout, done.stderr) == (0, "10\n", "")


def test_the_consumers_time_is_not_the_searchs():
    def ends_whole(timeout):
        batches = culdesac.match_arrays(
            nx.complete_graph(12), nx.complete_graph(5), timeout=timeout
        )
        with suppress(SearchTimeout):
            first = next(batches)
            time.sleep(1.2 * timeout)
            return len(first) + sum(map(len, batches)) == math.perm(12, 5) > len(first)

    assert given_time(ends_whole)


@pytest.mark.parametrize("limit", [None, 4])
def test_arrays_hold_positions_in_the_order_of_match(limit):
    rows = np.concatenate(list(culdesac.match_arrays(TRIANGLE, PATH, limit=limit)))
    named = [{u: TRIANGLE.vertices[v] for u, v in enumerate(row)} for row in rows]
    assert rows.dtype == np.int32
    assert named == list(culdesac.match(TRIANGLE, PATH, limit=limit))


@pytest.mark.parametrize("limit", [0, 1, 100, 720, 10**30])
def test_the_limit_is_exact(limit):
    graphs = nx.star_graph(10), nx.star_graph(3)
    assert len(list(culdesac.match(*graphs, limit=limit))) == min(limit, 720)
    assert culdesac.count(*graphs, limit=limit) == min(limit, 720)


@pytest.mark.parametrize("search", [culdesac.match, culdesac.match_arrays, culdesac.count])
def test_a_timeout_never_looks_complete(search):
    with pytest.raises(SearchTimeout):
        list(search(*hopeless(), timeout=0.15))


def test_a_count_cut_short_carries_a_lower_bound():
    def bound(timeout):
        with pytest.raises(SearchTimeout) as caught:
            culdesac.count(
                nx.gnp_random_graph(60, 0.5, seed=1), nx.cycle_graph(20), timeout=timeout
            )
        return caught.value.embeddings

    assert given_time(bound)


@pytest.mark.parametrize("search", [culdesac.match, culdesac.match_arrays, culdesac.count])
def test_ctrl_c_stops_a_search_and_the_next_one_works(search):
    data, query = map(culdesac.from_networkx, hopeless())
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    ctrl_c = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    try:
        ctrl_c.start()
        with pytest.raises(KeyboardInterrupt):
            list(search(data, query, timeout=60))
    finally:
        ctrl_c.cancel()
        signal.signal(signal.SIGINT, previous)
    assert_searches_end()
    assert culdesac.count(data, Graph([(0, 1)])) == 2 * len(data.edges)


def test_one_graph_serves_many_threads():
    network = nx.gnp_random_graph(60, 0.15, seed=3)
    queries = [nx.cycle_graph(size) for size in (3, 4, 5, 6)] * 3
    expected = [culdesac.count(network, query) for query in queries]
    shared = culdesac.from_networkx(network)

    def both_ways(query):
        return culdesac.count(shared, query), sum(map(len, culdesac.match_arrays(shared, query)))

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(both_ways, queries)) == [(count, count) for count in expected]


@pytest.mark.parametrize(
    ("data", "query", "expected"),
    [
        (nx.star_graph(21), nx.star_graph(21), math.factorial(21)),
        (nx.grid_2d_graph(4, 8), nx.path_graph(32), 77_968),
        (nx.cycle_graph(40_000), nx.cycle_graph(3), 0),
        (nx.complete_bipartite_graph(15, 15), nx.cycle_graph(21), 0),
    ],
    ids=["star", "grid", "ring", "bipartite"],
)
def test_counts_that_trouble_other_matchers(data, query, expected):
    assert culdesac.count(data, query) == expected


def test_disjoint_edges_tile_a_grid():
    grid, dominoes = nx.grid_2d_graph(3, 8), nx.Graph((u, u + 12) for u in range(12))
    tiling = next(culdesac.match(grid, dominoes, timeout=30))
    assert set(tiling.values()) == set(grid)
    assert all(grid.has_edge(tiling[first], tiling[second]) for first, second in dominoes.edges)


def test_labels_are_any_hashable_from_any_attribute():
    data, query = nx.path_graph("abc"), nx.path_graph(2)
    nx.set_node_attributes(data, {"a": (1, 2), "b": None, "c": 7}, "kind")
    nx.set_node_attributes(query, {0: None, 1: (1, 2)}, "kind")
    assert list(culdesac.match(data, query, label="kind")) == [{0: "b", 1: "a"}]
    assert culdesac.count(data, query) == 4


def test_structure_alone():
    data = Graph([(0, 1), (1, 2)], {0: "x", 1: "y", 2: "z"})
    assert culdesac.count(data, Graph([(0, 1)])) == 4
    assert culdesac.count(data, data) == 1
    assert culdesac.count(data, data, label=None) == 2


def test_labels_from_a_file_match_numbers(tmp_path):
    data = Graph([(0, 1)], {0: 7, 1: 8})
    culdesac.write_graph(data, tmp_path / "data.gfu")
    assert culdesac.count(culdesac.read_graph(tmp_path / "data.gfu"), data) == 1
    assert culdesac.count(Graph([(0, 1)], {0: "7", 1: "8"}), data) == 0


@pytest.mark.parametrize(
    ("data", "query", "message"),
    [
        (TRIANGLE, nx.MultiGraph([(0, 1), (0, 1)]), "parallel"),
        (Graph([(0, 1)]), PATH, "swapped"),
        (Graph([], {0: "x"}), Graph([], {0: "y"}), "'y' occurs nowhere"),
        (PATH, Graph([], {0: "y"}), "data graph has none"),
    ],
)
def test_likely_mistakes_get_a_warning(data, query, message):
    with pytest.warns(InputWarning, match=message):
        culdesac.count(data, query)


@pytest.mark.parametrize(
    ("data", "query", "arguments", "message"),
    [
        (PATH, nx.DiGraph([(0, 1)]), {}, "directed"),
        (TRIANGLE, PATH, {"threads": 0}, "threads"),
        (TRIANGLE, PATH, {"where": {9: ["a"]}}, "9"),
        (TRIANGLE, PATH, {"where": {0: ["z"]}}, "'z'"),
        (nx.path_graph(3), PATH, {"label": "colour"}, "no attribute 'colour'"),
        (TRIANGLE, nx.path_graph(4097), {}, "4,096.*swapped"),
        (TRIANGLE, PATH, {"limit": -1}, "limit"),
        (TRIANGLE, PATH, {"limit": 2.5}, "limit"),
        (TRIANGLE, PATH, {"timeout": math.nan}, "timeout"),
        (TRIANGLE, PATH, {"algorithm": "vf9"}, "valid algorithms: culdesac"),
        (TRIANGLE, PATH, {"algorithm": "deadend", "induced": True}, "cannot match induced"),
        (TRIANGLE, PATH, {"options": {"jump": False}}, "valid options: .*jumps"),
        (TRIANGLE, PATH, {"options": {"jumps": 3}}, "true or false"),
        (TRIANGLE, PATH, {"options": {"restart_failures": 0}}, "at least 1"),
    ],
)
def test_refusals_come_before_the_first_embedding(data, query, arguments, message):
    with pytest.raises(InputError, match=message):
        culdesac.match(data, query, **arguments)


def test_a_graph_merges_edges_and_survives_pickling():
    graph = Graph([("b", "a"), ("a", "b"), ("a", "c")], {"a": 1, "b": 2, "c": 2, "lone": 1})
    assert culdesac.count(graph, graph) == 2
    copy = pickle.loads(pickle.dumps(graph))
    assert (copy.vertices, copy.labels) == (("a", "b", "c", "lone"), (1, 2, 2, 1))
    assert copy.edges.tolist() == [[0, 1], [0, 2]]
    assert culdesac.count(copy, culdesac.to_networkx(graph)) == 2


def test_a_graph_wants_every_label_or_none():
    with pytest.raises(InputError, match="vertex 1 has no label"):
        Graph([(0, 1)], {0: "x"})


@pytest.mark.parametrize("limit", [None, 5, 2048, 2049, 3000])
def test_a_lazy_search_goes_on_where_its_first_try_ended(limit):
    data, query = (culdesac.from_networkx(g) for g in (nx.complete_graph(9), nx.path_graph(4)))
    rows = next(culdesac.match_arrays(data, query, limit=10_000)).tolist()
    found = list(culdesac.match(data, query, limit=limit))
    assert len(rows) == 3024
    assert [list(each.values()) for each in found] == rows[:limit]


@pytest.mark.parametrize(
    ("options", "message"), [({"method": "guess"}, "one of .*sums"), ({"jumps": 1}, "no option")]
)
def test_count_checks_its_options(options, message):
    with pytest.raises(InputError, match=message):
        culdesac.count(TRIANGLE, PATH, options=options)
