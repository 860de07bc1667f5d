"""`search` against brute force, through the short search and through the engine."""

import pickle
import random
import warnings
from dataclasses import replace
from unittest.mock import patch

import networkx as nx
import pytest

import culdesac
import instances
from culdesac import ANY, Collection, Graph, InputError, InputWarning, SearchTimeout, search
from culdesac._collection import planning, searching
from culdesac._collection.sieve import HARD
from culdesac._request import Request
from instances import random_data, random_instance, with_attributes


def embeddings(instance, data):
    where = {
        v: {at for at in images if at < len(data.labels)} for v, images in instance.where.items()
    }
    with patch.object(instances, "MOST_EMBEDDINGS", 10**9):
        return replace(instance, data=data, where=where, where_edges={}).embeddings()


@pytest.mark.filterwarnings("ignore::culdesac.InputWarning")
@pytest.mark.parametrize("steps", [planning.STEPS, 12, 0])
def test_all_features_agree_with_brute_force(monkeypatch, steps, effort):
    monkeypatch.setattr(planning, "STEPS", steps)
    monkeypatch.setattr(searching, "_GRAPHS_PER_THREAD", 1)
    pool, hits, misses = (
        [data for seed in range(99) if len((data := random_data(seed)).labels) < 10],
        0,
        0,
    )
    for seed in range(steps, steps + 100 * effort):
        instance, rng = random_instance(seed), random.Random(seed)
        instance = with_attributes(instance, rng) if seed % 2 else instance
        members = [each for each in rng.sample(pool, 12) if each.directed == instance.data.directed]
        members.insert(rng.randint(0, len(members)), instance.data)
        every = [embeddings(instance, data) for data in members]
        expected = [at for at, own in enumerate(every) if own]
        limit = rng.choice([None, None, 0, 1, 2])
        keywords = {"induced": instance.induced, "where": instance.where, "unique": instance.unique}
        graphs = Collection(each.graph for each in members)
        keywords |= {"forbid": instance.forbid, "limit": limit, "threads": seed % 3 + 1}
        assert search(graphs, instance.query.graph, **keywords) == expected[:limit], seed
        found = search(graphs, instance.query.graph, matches=True, **keywords)
        assert list(found) == expected[:limit], seed
        assert all(tuple(one.values()) in every[at] for at, one in found.items()), seed
        hits, misses = hits + len(expected), misses + len(members) - len(expected)
    assert min(hits, misses) > 80 * effort


def labelled(graph, rng):
    nx.set_node_attributes(graph, {v: rng.choice("CCCCNO") for v in graph}, "label")
    return graph


def test_the_filter_loses_nothing_in_sparse_or_dense_graphs():
    rng = random.Random(1)
    shapes = [(rng.randint(5, 300), rng.choice([1.1, 1.5, 4, 12])) for _ in range(60)]
    graphs = [labelled(nx.gnm_random_graph(n, int(n * ratio), rng), rng) for n, ratio in shapes]
    collection = Collection(graphs)
    for at, graph in enumerate(graphs):
        near = nx.bfs_tree(graph, rng.choice(list(graph)))
        query = culdesac.from_networkx(graph.subgraph(list(near)[: rng.choice([4, 8, 12])]))
        expected = [
            n for n, each in enumerate(collection) if len(each) >= len(query) and _has(each, query)
        ]
        assert at in expected
        assert search(collection, query) == expected


def _has(data, query):
    with warnings.catch_warnings(action="ignore"):
        return culdesac.count(data, query, limit=1)


def test_a_timeout_never_passes_for_not_contained():
    hard, easy = nx.gnp_random_graph(400, 0.7, seed=1), nx.complete_graph(30)
    collection = Collection([easy, hard, nx.path_graph(40), easy])
    for threads in (1, 2):
        with pytest.raises(SearchTimeout) as caught:
            search(collection, nx.complete_graph(30), timeout=0.2, threads=threads)
        assert 1 in caught.value.undecided
        assert {0, 3} <= {*caught.value.positions, *caught.value.undecided}
        assert caught.value.embeddings == len(caught.value.positions)
    assert search(collection, nx.complete_graph(30), limit=1) == [0]


def test_a_hard_graph_goes_to_the_engine(monkeypatch):
    """Plain backtracking tries every order of the leaves before it finds one too few."""
    query = Graph([*((0, leaf) for leaf in range(2, 14)), (0, 1), (1, 14), (1, 15)])
    lacking = Graph([*((0, leaf) for leaf in range(1, 15)), (1, 2), (1, 3), (20, 21)])
    asked = searching.CollectionSearch(Collection([lacking, query]), query, Request(), None)
    assert asked.run() == ([1], [])
    monkeypatch.setattr(asked, "_solve", lambda graph: None)
    assert asked.run() == ([1], [0])
    assert asked.verdicts[0] == HARD


def test_a_collection_gives_its_graphs_back():
    first = Graph([("a", "b"), ("b", "b")], {"a": 1, "b": 2, "c": 1}, True, ["x", None])
    collection = pickle.loads(pickle.dumps(Collection({"one": first, "two": Graph()})))
    assert (len(collection), collection.names, len(collection[-1])) == (2, ("one", "two"), 0)
    for part in ("vertices", "labels", "directed", "edge_labels", "loops"):
        assert getattr(collection[0], part) == getattr(first, part)
    assert search(collection, Graph([(0, 1)], {0: ANY, 1: 2}, True)) == [0]
    assert search(collection, Graph()) == [0, 1]
    assert search([], first) == []


def test_mistakes_are_named():
    arc, edge = Graph([(0, 1)], directed=True), Graph([(0, 1)])
    with pytest.raises(InputError, match="both directed and undirected"):
        Collection([arc, edge])
    with pytest.raises(InputError, match="the query is directed"):
        search([edge], arc)
    with pytest.raises(InputError, match="has no vertex 7"):
        search([edge], edge, where={0: [7]})
    with pytest.warns(InputWarning, match="data graph has none"):
        assert search([edge], Graph(labels={0: "C"})) == []
    for wrong, advice in [("aids", "read_collection"), (edge, "list"), (nx.path_graph(2), "list")]:
        with pytest.raises(TypeError, match=advice):
            search(wrong, edge)
    with pytest.raises(TypeError, match=r"culdesac\.search"):
        culdesac.count(Collection([edge]), edge)


def write(folder, texts):
    for name, text in texts.items():
        (folder / name).write_text(text)


def test_a_folder_may_mix_formats_and_their_fillers(tmp_path):
    write(
        tmp_path,
        {
            "a.graph": "t # first\nv 0 7\nv 1 8\ne 0 1 0\nt # second\nv 0 7\nv 1 7\ne 0 1 0\n",
            "b.gfu": "#third\n2\n8\n7\n1\n0 1\n",
            "c.lad": "2\n7 1 1\n8 1 0\n",
        },
    )
    collection = culdesac.read_collection(tmp_path)
    assert collection.names == ("first", "second", "third", "c.lad")
    assert search(collection, collection[0]) == [0, 2, 3]
    assert search([*collection, Graph([(0, 1)], [7, 8])], Graph([(0, 1)], [8, 7])) == [0, 2, 3, 4]


def test_a_tu_dataset(tmp_path):
    parts = {
        "A": "1, 2\n2, 1\n4, 5\n5, 4\n2, 3\n3, 2\n",
        "graph_indicator": "1\n1\n1\n2\n2\n3\n",
        "node_labels": "0\n1\n0\n1\n1\n0\n",
        "edge_labels": "0\n0\n1\n1\n1\n1\n",
        "graph_labels": "1\n-1\n1\n",
    }
    write(tmp_path, {f"TOY_{part}.txt": text for part, text in parts.items()})
    for path in (tmp_path, tmp_path / "TOY_A.txt"):
        path_graph, pair, lone = collection = culdesac.read_collection(path)
        assert (path_graph.labels, path_graph.edge_labels) == (("0", "1", "0"), ("0", "1"))
        assert (list(pair.vertices), len(lone), collection.names) == ([4, 5], 1, ("1", "2", "3"))
        assert search(collection, Graph([(0, 1)], edge_labels=[1])) == [0, 1]
    assert len(culdesac.read_graph(tmp_path / "TOY_A.txt")) == 5
    write(tmp_path, {"TOY_A.txt": "1, 4\n"})
    with pytest.raises(InputError, match="no one graph"):
        culdesac.read_collection(tmp_path)
