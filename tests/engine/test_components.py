"""Queries with many like components, which a search alone would try in every order."""

import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import culdesac
from culdesac import Collection, Graph
from culdesac._engine import CULDESAC, default_engine
from culdesac._engine.components import place_components

EDGE, HEXAGON, TRIANGLE = nx.path_graph(2), nx.cycle_graph(6), nx.cycle_graph(3)
NAPHTHALENE = nx.hexagonal_lattice_graph(1, 2)


def side_by_side(*graphs):
    return nx.disjoint_union_all(graphs)


def heavy_hex(rows):
    lattice = nx.hexagonal_lattice_graph(rows, rows)
    return nx.Graph([(end, edge) for edge in lattice.edges for end in edge])


def fits(data, query, **keywords):
    """Whether `match` finds a true embedding."""
    data = nx.convert_node_labels_to_integers(data)
    found = next(culdesac.match(Graph(data.edges), query, timeout=60, **keywords), None)
    if found is not None:
        image = data.subgraph(found.values())
        assert len(image) == len(query)
        assert all(image.has_edge(found[a], found[b]) for a, b in query.edges)
        assert not keywords.get("induced") or image.size() == query.size()
    return found is not None


@pytest.mark.parametrize(
    ("data", "part", "most", "induced"),
    [
        (side_by_side(*[NAPHTHALENE] * 4), HEXAGON, 4, False),
        (side_by_side(*[NAPHTHALENE] * 30), HEXAGON, 30, True),
        (side_by_side(*[TRIANGLE] * 40), EDGE, 40, False),
        (nx.grid_2d_graph(20, 20), EDGE, 200, False),
        (nx.grid_2d_graph(11, 11), nx.cycle_graph(4), 25, False),
        (heavy_hex(6), EDGE, 96, False),
        (nx.cycle_graph(100), nx.path_graph(3), 25, True),
    ],
)
@pytest.mark.filterwarnings("ignore:the query is larger")
def test_as_many_copies_as_fit_are_found_and_one_more_is_refused(data, part, most, induced):
    assert fits(data, side_by_side(*[part] * most), induced=induced)
    assert not fits(data, side_by_side(*[part] * (most + 1)), induced=induced)


def test_disjoint_edges_fit_up_to_a_largest_matching():
    for seed in range(8):
        data = nx.gnm_random_graph(90, 110, seed)
        data.remove_nodes_from(list(nx.isolates(data)))
        most = len(nx.max_weight_matching(data))
        data.add_edges_from(("hub", (leaf,)) for leaf in range(4))
        assert fits(data, side_by_side(*[EDGE] * (most + 1)), threads=1 + seed % 2), seed
        assert not fits(data, side_by_side(*[EDGE] * (most + 2))), seed


def test_the_switch_turns_it_off():
    data, query = Graph(side_by_side(*[NAPHTHALENE] * 3).edges), Graph(side_by_side(*[HEXAGON] * 4))
    on, off = (CULDESAC.prepare(data, {"packing": one}).run(query) for one in (True, False))
    assert (on.status, on.embeddings) == (off.status, off.embeddings) == ("complete", 0)
    assert on.calls < off.calls / 3


@pytest.mark.parametrize("copies", [1, 2])
def test_a_component_that_is_hard_alone_does_not_hold_up_the_search(copies):
    """Only the hexagons are quick to refute, since a grid has endless paths but no odd ring."""
    shape = side_by_side(*[NAPHTHALENE] * 3, nx.grid_2d_graph(20, 20))
    data = Graph(shape.edges, {vertex: vertex < 30 for vertex in shape})
    shape = side_by_side(*[HEXAGON] * 4, *[nx.cycle_graph(61)] * copies)
    query = Graph(shape.edges, {vertex: vertex < 24 for vertex in shape})
    on, off = (
        CULDESAC.prepare(data, {"packing": one}).run(query, timeout=30) for one in (True, False)
    )
    assert (on.status, on.embeddings) == (off.status, off.embeddings) == ("complete", 0)
    assert on.counters["steps"] < 6 * off.counters["steps"]


def test_search_decides_each_molecule():
    molecules = Collection(Graph(side_by_side(*[NAPHTHALENE] * n).edges) for n in (4, 5, 7, 8))
    assert culdesac.search(molecules, side_by_side(*[HEXAGON] * 5), timeout=60) == [1, 2, 3]
    assert culdesac.search(molecules, side_by_side(*[HEXAGON] * 8), timeout=60) == [3]


def placed(data, query, induced, where):
    engine = default_engine(data, induced)

    def embed(terms, limit, _):
        batches = [np.empty((0, len(terms.query)), np.int32)]
        engine.solve(terms, limit, None, batches.append)
        return np.concatenate(batches)

    terms = engine.compile(query, {at: np.array(own) for at, own in where.items()})
    steps = place_components(data, terms, induced, embed)
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value


@pytest.mark.filterwarnings("ignore::culdesac.InputWarning")
def test_packing_agrees_with_a_search_on_mixed_components(effort):
    answers = set()
    for seed in range(80 * effort):
        rng = random.Random(seed)
        directed, induced = rng.random() < 0.3, rng.random() < 0.3
        edges = [pair for pair in combinations(range(14), 2) if rng.random() < 0.17]
        data = Graph(edges, rng.choices("aaab", k=14), directed, vertices=range(14))
        parts = rng.choices([EDGE, EDGE, EDGE, nx.path_graph(3), TRIANGLE], k=rng.randint(2, 4))
        shape = side_by_side(*parts)
        labels = rng.choices(["a", "a", culdesac.ANY], k=len(shape))
        query = Graph(list(shape.edges), labels, directed, vertices=range(len(shape)))
        where = {0: rng.sample(range(14), rng.choice([3, 14]))}
        images = placed(data, query, induced, where)
        answers.add(exists := culdesac.contains(data, query, induced=induced, where=where))
        assert (images is not None) == exists, seed
        if exists:
            pins = {vertex: [image] for vertex, image in enumerate(images.tolist())}
            assert culdesac.contains(data, query, induced=induced, where=pins), seed
            assert images[0] in where[0], seed
    assert answers == {False, True}
