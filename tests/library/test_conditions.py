"""Masks, `forbid`, choices of labels, `match_table` and `contains`, as users call them."""

import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import culdesac
from culdesac import AnyOf, Graph, InputError, NoneOf, contains, count, match, match_table

ARC = Graph([("x", "y")], directed=True)
GENES = Graph([("a", "b"), ("c", "a"), ("a", "b"), ("b", "c")], directed=True)


def test_a_mask_of_degrees_counts_the_triangles_at_hubs(real_data):
    yeast = culdesac.read_graph(real_data / "yeast.graph")
    degree = np.bincount(yeast.edges.ravel(), minlength=len(yeast))
    assert count(yeast, nx.cycle_graph(3), where={0: degree >= 30}) == 20_832


@pytest.mark.parametrize(
    "mask",
    [
        [False, True, True],
        (False, True, True),
        np.array([False, True, True]),
        list(np.array([False, True, True])),
        np.array([None, True, True]),
        pd.Series([False, True, True]),
        pd.Series([pd.NA, True, True], dtype="boolean"),
        pd.Series({"c": True, "a": False, "b": True}),
    ],
)
def test_booleans_are_a_mask(mask):
    assert sorted(one["x"] for one in match(GENES, ARC, where={"x": mask})) == ["b", "c"]


def test_numbers_are_names_and_so_are_booleans_that_name_vertices():
    assert count(nx.path_graph(3), nx.path_graph(2), where={0: np.array([1, 0, 1])}) == 3
    assert count(Graph([(True, False)]), Graph([(0, 1)]), where={0: [True]}) == 1


def test_a_series_that_could_go_by_name_or_by_position_is_refused():
    data, mask = Graph([(2, 0), (0, 1)]), pd.Series([True, False, False])
    with pytest.raises(InputError, match="may be the data graph's vertices"):
        count(data, Graph([("x", "y")]), where={"x": mask})
    assert count(data, Graph([("x", "y")]), where={"x": mask.set_axis([0, 1, 2][::-1])}) == 1


def test_a_mask_of_edges_follows_their_given_order_and_one_of_several_will_do():
    mask = np.array([1, 9, 7, 2]) >= 5
    found = match(GENES, ARC, where_edges={("x", "y"): mask})
    assert sorted(tuple(one.values()) for one in found) == [("a", "b"), ("c", "a")]


def test_the_same_edge_must_have_the_label_and_pass_the_mask():
    data = Graph([(0, 1), (0, 1)], edge_labels=["binds", "inhibits"])
    for label, expected in (("binds", 0), ("inhibits", 2)):
        query = Graph([("x", "y")], edge_labels=[label])
        assert count(data, query, where_edges={("y", "x"): [False, True]}) == expected


def test_a_set_has_all_its_labels_and_a_frozenset_is_one_label():
    data = Graph([(0, 1), (1, 2)], [{"kinase", "nuclear"}, "kinase", frozenset(["nuclear"])])
    counts = {"kinase": 2, "nuclear": 1, frozenset(["nuclear"]): 1, NoneOf("nuclear"): 2}
    for graph in (data, pickle.loads(pickle.dumps(data))):
        assert {label: count(graph, Graph([], {0: label})) for label in counts} == counts
        assert count(graph, Graph([], {0: {"kinase", "nuclear"}})) == 1
    assert data.labels[0] == {"kinase", "nuclear"}


def test_a_choice_finds_the_numbers_of_a_file(tmp_path):
    (path := tmp_path / "path.graph").write_text("t 3 2\nv 0 6\nv 1 7\nv 2 8\ne 0 1\ne 1 2\n")
    assert count(culdesac.read_graph(path), Graph([], {0: AnyOf(6, 8, 9)})) == 2


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"where": {"x": [True, False]}}, "has 2 entries, and the data graph 3 vertices"),
        ({"where": {"x": np.ones((3, 1), bool)}}, r"has the shape \(3, 1\)"),
        ({"where": {"x": pd.Series({"a": True, "b": True, "d": True})}}, "is not the data graph's"),
        ({"where": {"X": ["a"]}}, "no vertex 'X', though it has 'x'"),
        ({"where": {"x": ["aa"]}}, "no vertex 'aa'; the nearest are 'a'"),
        ({"where_edges": {("x", "y"): [True] * 3}}, "has 3 entries.* was given 4 edges"),
        ({"where_edges": {("x", "y"): [1, 0, 1, 1]}}, "must hold Booleans"),
        ({"where_edges": {("y", "x"): [True] * 4}}, r"no arc \('y', 'x'\).*are \('x', 'y'\)"),
        ({"where_edges": {"xy": [True] * 4}}, "expected a pair"),
        ({"where_edges": [True] * 4}, "must map query edges"),
        ({"forbid": [("x", "z")]}, "no vertex 'z'; it has 'x', 'y'"),
        ({"forbid": ("x", "y")}, "expected a pair"),
        ({"forbid": [("x", "y")]}, "itself has the arc"),
    ],
)
def test_mistakes_are_named(keywords, message):
    with pytest.raises(InputError, match=message):
        count(GENES, ARC, **keywords)


def test_what_cannot_work_is_refused():
    path, edge = Graph([(0, 1), (1, 2)], [*"aab"]), Graph([(0, 1)], [*"aa"])
    with pytest.raises(InputError, match=r"AnyOf\(\*labels\)"):
        AnyOf(["a", "b"])
    with pytest.raises(InputError, match="can fit only one graph"):
        culdesac.search([path], edge, where={0: [True, False, True]})
    for data, query, keywords in [
        (path, Graph([(0, 1)], ["a", AnyOf("a", "b")]), {}),
        (Graph([(0, 1)], [{"a", "b"}, "a"]), edge, {}),
        (path, path, {"forbid": [(0, 2)]}),
    ]:
        with pytest.raises(InputError, match="deadend cannot"):
            match(data, query, algorithm="deadend", **keywords)


def test_a_table_has_the_matches_by_name_and_keeps_its_columns_when_empty():
    data, query = nx.grid_2d_graph(2, 3), nx.Graph([("a", ("b", 1)), (("b", 1), 2)])
    assert match_table(data, query).to_dict("records") == list(match(data, query))
    empty = match_table(data, nx.cycle_graph("xyz"))
    assert (list(empty.columns), len(empty)) == (["x", "y", "z"], 0)


def test_contains_says_yes_or_no_or_that_it_cannot_tell():
    assert contains(GENES, ARC) is True
    assert contains(GENES, ARC, where={"x": ["a"], "y": ["c"]}) is False
    with pytest.raises(culdesac.SearchTimeout):
        contains(nx.gnp_random_graph(300, 0.5, seed=1), nx.complete_graph(20), timeout=0.01)
