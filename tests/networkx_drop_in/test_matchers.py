"""`culdesac.nx` against NetworkX."""

import copy
import os
import pickle
import random
import re
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import networkx as nx
import pytest
from networkx.algorithms import isomorphism

import culdesac.nx
from culdesac.nx import _conversion, _matchers

SEARCHES = "isomorphisms_iter", "subgraph_isomorphisms_iter", "subgraph_monomorphisms_iter"
COLOURS = isomorphism.categorical_node_match("colour", None)


def found(module, data, query, search=SEARCHES[2], **callbacks):
    matcher = (module.DiGraphMatcher if data.is_directed() else module.GraphMatcher)(
        data, query, **callbacks
    )
    return sorted(sorted(mapping.items()) for mapping in getattr(matcher, search)())


@pytest.mark.parametrize("small", [0, _matchers.SMALL])
def test_the_tests_of_networkx_pass(tmp_path, small):
    words = [sys.executable, "-m", "pytest", "-p", "drop_in_plugin", "--pyargs"]
    words += (
        f"{isomorphism.__name__}.tests.test_{name}" for name in ("isomorphvf2", "vf2userfunc")
    )
    variables = os.environ | {"PYTHONPATH": str(Path(__file__).parent), "SMALL": str(small)}
    done = subprocess.run(words, cwd=tmp_path, env=variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert int(re.search(r"(\d+) searches were ours", done.stdout)[1]) > 100


@pytest.mark.parametrize(("small", "most_labels"), [(0, 256), (0, 1), (_matchers.SMALL, 256)])
def test_random_graphs_have_the_same_mappings(monkeypatch, small, most_labels, effort):
    monkeypatch.setattr(_matchers, "SMALL", small)
    monkeypatch.setattr(_conversion, "_MOST_LABELS", most_labels)
    monkeypatch.setattr(_matchers, "suppress", nullcontext)  # or a fault would not show
    matched = 0
    for seed in range(100 * effort):
        rng = random.Random(seed)
        data = nx.gnp_random_graph(rng.randint(1, 7), rng.random(), seed, directed=seed % 2)
        data.add_edges_from((node, node) for node in data if rng.random() < 0.15)
        for *_, own in (*data.nodes(data=True), *data.edges(data=True)):
            own |= (
                {"label": rng.random(), "weight": rng.choice([1, 2, 3])}
                if seed % 3
                else {"weight": [rng.choice([1, 2])]}
            )
        query = data.subgraph(rng.sample(list(data), rng.randint(0, min(len(data), 5)))).copy()
        query.remove_edges_from([edge for edge in query.edges if rng.random() < 0.1])
        heavier = rng.choice([None, lambda ours, theirs: ours["weight"] >= theirs["weight"]])
        callbacks = {
            "node_match": rng.choice([None, heavier]),
            "edge_match": rng.choice([None, heavier]),
        }
        for search in SEARCHES:
            expected = found(isomorphism, data, query, search, **callbacks)
            assert found(culdesac.nx, data, query, search, **callbacks) == expected, seed
            matched += bool(expected)
    assert matched > 150 * effort


def test_a_graph_may_change_between_searches(monkeypatch):
    monkeypatch.setattr(_matchers, "SMALL", 0)
    data, query = nx.path_graph(30), nx.path_graph(2)
    view, twin = data.subgraph(range(25)), copy.copy(data)
    for change in (
        lambda: None,
        lambda: data.add_edge(0, 5),
        lambda: data.nodes[3].update(colour="red"),
        lambda: data.remove_node(7),
    ):
        change()
        for graph in (twin, data, view) * 2:
            expected = found(isomorphism, graph, query, node_match=COLOURS)
            assert found(culdesac.nx, graph, query, node_match=COLOURS) == expected
    assert b"culdesac." not in pickle.dumps(data)


def test_what_only_networkx_can_do_is_left_to_it(monkeypatch):
    monkeypatch.setattr(_matchers, "SMALL", 0)

    class Rising(culdesac.nx.GraphMatcher):
        def semantic_feasibility(self, node, _):
            return all(node > other for other in self.core_1)

    data, query = nx.path_graph(30), nx.path_graph(3)
    assert len(list(Rising(data, query).subgraph_monomorphisms_iter())) == 28
    double = nx.MultiGraph([*data.edges, (0, 1)])
    assert found(culdesac.nx, double, nx.MultiGraph([(0, 1), (0, 1)])) == [
        [(0, 0), (1, 1)],
        [(0, 1), (1, 0)],
    ]
    data.add_edge(40, 41)  # It has no weight, and is in no match.
    for graph in (data.subgraph(range(30)), query):
        nx.set_edge_attributes(graph, 1, "weight")
    nx.set_node_attributes(data, {40: "red", 41: "red"}, "colour")
    same = {
        "node_match": COLOURS,
        "edge_match": lambda ours, theirs: ours["weight"] == theirs["weight"],
    }
    assert len(found(culdesac.nx, data, query, **same)) == 56


def test_the_module_stands_in_for_that_of_networkx():
    matcher = culdesac.nx.GraphMatcher(nx.cycle_graph(40), nx.cycle_graph(range(100, 140)))
    assert matcher.is_isomorphic()
    assert sorted(matcher.mapping) == list(range(40))
    assert culdesac.nx.categorical_node_match is isomorphism.categorical_node_match
