"""Directions, edge labels, loops, wildcards, `where` and `unique`, as users ask for them."""

import csv
import math
import pickle
import warnings

import networkx as nx
import pytest

import culdesac
from culdesac import ANY, Graph, InputError, InputWarning, count, match

# a and b act on each other, a acts on c in two ways, and c acts on itself.
DATA = Graph(
    [("a", "b"), ("b", "a"), ("a", "c"), ("a", "c"), ("c", "c")],
    {"a": "kinase", "b": "kinase", "c": "ligase"},
    directed=True,
    edge_labels=["up", "down", "up", "binds", "up"],
)
EDGE = Graph([(0, 1)])


def arcs(edges, edge_labels=None, labels=None):
    return Graph(edges, labels, True, edge_labels)


def images(data, query, **keywords):
    found = sorted("".join(images.values()) for images in match(data, query, **keywords))
    assert count(data, query, **keywords) == len(found)
    return " ".join(found)


@pytest.mark.parametrize(
    ("query", "keywords", "expected"),
    [
        (EDGE, {}, "ab ac ba ca"),
        (arcs([(0, 1)]), {}, "ab ac ba"),
        (arcs([(0, 1)]), {"induced": True}, "ac"),
        (arcs([(0, 1), (1, 0)]), {}, "ab ba"),
        (arcs([(0, 1), (1, 0)]), {"unique": True, "where": {0: ["b"]}}, "ba"),
        (arcs([(0, 1)], ["up"]), {}, "ab ac"),
        (arcs([(0, 1)], ["down"]), {"edge_label": None}, "ab ac ba"),
        (arcs([(0, 1), (0, 1)], ["up", "binds"]), {}, "ac"),
        (arcs([(0, 1), (0, 2)], ["binds", ANY]), {}, "acb"),
        (Graph([(0, 1)], edge_labels=["down"]), {}, "ab ba"),
        (Graph([(0, 0)]), {}, "c"),
        (Graph([(0, 0)], edge_labels=["down"]), {}, ""),
        (Graph([(0, 1)], {0: ANY, 1: "kinase"}), {}, "ab ba ca"),
        (EDGE, {"where": {1: {"a"}}}, "ba ca"),
        (EDGE, {"where": {0: lambda name: name > "a"}}, "ba ca"),
        (EDGE, {"where": {0: []}}, ""),
    ],
)
def test_what_each_feature_means(query, keywords, expected):
    assert images(DATA, query, **keywords) == expected
    assert images(culdesac.to_networkx(DATA), culdesac.to_networkx(query), **keywords) == expected
    assert images(*pickle.loads(pickle.dumps((DATA, query))), **keywords) == expected


def test_a_pin_tells_twins_apart():
    """The two leaves are twins. The first fails for `free`, since `pinned` needs it."""
    data, query = nx.star_graph(2), nx.Graph([("hub", "free"), ("hub", "pinned")])
    for leaf in (1, 2):
        found = match(data, query, where={"pinned": [leaf]}, options={"sprint": False})
        assert list(found) == [{"hub": 0, "free": 3 - leaf, "pinned": leaf}]


def test_a_lone_name_is_not_taken_for_a_list_of_letters():
    with pytest.raises(InputError, match=r"such as \['ab'\]"):
        count(DATA, EDGE, where={0: "ab"})


def test_unique_breaks_symmetry_in_the_search():
    data, query = (culdesac.from_networkx(nx.complete_graph(size)) for size in (14, 12))
    outcome = culdesac.algorithms()["culdesac"].prepare(data).run(query, unique=True)
    assert outcome.embeddings == math.comb(14, 12)
    assert outcome.calls < 2**15  # Filtering afterwards would take 12! for each copy.
    assert count(nx.complete_graph(60), query, unique=True) == math.comb(60, 12)


@pytest.mark.parametrize(
    ("query", "automorphisms"),
    [
        (nx.petersen_graph(), 120),
        (nx.hypercube_graph(5), 3840),
        (nx.cycle_graph(100), 200),
        (nx.cycle_graph(100, nx.DiGraph), 100),
        (nx.disjoint_union_all([nx.cycle_graph(3)] * 4), 6**4 * 24),
    ],
)
def test_a_graph_holds_one_copy_of_itself(query, automorphisms):
    assert count(query, query) == automorphisms
    assert len(list(match(query, query, unique=True))) == 1


@pytest.mark.parametrize("algorithm", ["deadend", "daf"])
@pytest.mark.parametrize(
    ("query", "keywords", "feature"),
    [
        (arcs([(0, 1)]), {}, "directed queries"),
        (Graph([(0, 1)], edge_labels=["up"]), {}, "edge labels"),
        (Graph([(0, 0)]), {}, "loops"),
        (Graph([(0, 1)], {0: ANY, 1: "kinase"}), {}, "ANY"),
        (EDGE, {"where": {0: ["a"]}}, "where"),
        (EDGE, {"unique": True}, "unique"),
        (EDGE, {"threads": 2}, "threads"),
    ],
)
def test_an_algorithm_refuses_by_name_what_it_lacks(algorithm, query, keywords, feature):
    with pytest.raises(InputError, match=f"{algorithm} cannot .*{feature}"):
        match(DATA, query, algorithm=algorithm, **keywords)
    assert len(list(match(DATA, EDGE, algorithm=algorithm))) == 4


def test_an_unused_node_attribute_gets_a_warning():
    karate, query = nx.karate_club_graph(), nx.path_graph(2)
    nx.set_node_attributes(query, {0: "Mr. Hi", 1: "Officer"}, "club")
    with pytest.warns(InputWarning, match="label='club'"):
        assert count(karate, query) == 156
    with warnings.catch_warnings(action="error"):
        assert count(karate, query, label="club") == 11
        assert count(karate, query, label=None) == 156


def test_an_unused_edge_attribute_gets_a_warning():
    data = nx.Graph([(0, 1, {"bond": "single"}), (1, 2, {"bond": "double"})])
    query = nx.Graph([(0, 1, {"bond": "double"})])
    with pytest.warns(InputWarning, match="edge_label='bond'"):
        assert count(data, query) == 4
    with warnings.catch_warnings(action="error"):
        assert count(data, query, edge_label="bond") == 2


def test_double_does_not_match_single():
    data, query = (nx.Graph([(0, 1, {"label": bond})]) for bond in ("single", "double"))
    with pytest.warns(InputWarning, match="'double' occurs nowhere"):
        assert count(data, query) == 0


def test_the_published_counts_with_edge_labels(real_data):
    folder = real_data / "hprd-typed"
    data = culdesac.read_graph(folder / "hprd.graph")
    queries = culdesac.read_graphs(folder / "queries.graph")
    with (folder / "counts.tsv").open() as file:
        expected = [int(row["embeddings"]) for row in csv.DictReader(file, delimiter="\t")]
    assert len(expected) == 200
    assert [count(data, query) for query in queries] == expected
    assert [len(list(match(data, query))) for query in queries] == expected
