"""Whatever is switched on or off, the engine finds each embedding exactly once."""

import itertools
import random

import pytest

from culdesac._engine import CULDESAC, OPTIONS
from oracle import brute_force, embeddings_of, graph_of, random_graph, random_instance, small_cases

SWITCHES = [option.name for option in OPTIONS if isinstance(option.default, bool)]
LAYOUTS = ["auto", "large"]


def twin_rich_instance(seed):
    """A blow-up of a small graph, where candidates are interchangeable and labels contested."""
    rng = random.Random(seed)
    core = random_graph(rng, rng.randint(4, 7), 0.5, 2)
    origin = [v for v in range(len(core)) for _ in range(rng.randint(1, 3))]
    joined = {*map(tuple, core.edges.tolist())} | {(v, v) for v in origin if rng.random() < 0.3}
    pairs = itertools.combinations(range(len(origin)), 2)
    edges = [(a, b) for a, b in pairs if (origin[a], origin[b]) in joined]
    data = graph_of([core.labels[v] for v in origin], edges)
    return data, random_graph(rng, rng.randint(3, 6), 0.5, 2)


def multiword_instance(seed):
    """A sparse graph whose labels span several words, and a tree-like query with a few cycles."""
    rng = random.Random(seed)
    data = random_graph(rng, 150, 0.022, 2)
    edges = [(rng.randrange(u), u) for u in range(1, 5)] + [rng.sample(range(5), 2)]
    return data, graph_of([rng.randrange(2) for _ in range(5)], edges)


def check(data, query, expected, options, induced=False):
    matcher = CULDESAC.prepare(data, options, induced=induced)
    outcome, found = embeddings_of(matcher, query)
    assert sorted(found) == expected, options
    uncopied = matcher.run(query)
    assert (uncopied.embeddings, uncopied.calls) == (len(expected), outcome.calls), options
    return outcome


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("case", small_cases(), ids=lambda case: case["name"])
def test_small_cases(case, layout):
    for induced, expected in [(False, case["embeddings"]), (True, case["induced"])]:
        matcher = CULDESAC.prepare(case["data"], {"layout": layout}, induced=induced)
        assert matcher.run(case["query"]).embeddings == expected


@pytest.mark.parametrize("layout", LAYOUTS)
def test_combinations_of_switches(layout, effort):
    """Each setting of any ten switches comes up about five times for each unit of effort."""
    instances = [make(seed) for seed in range(48) for make in (random_instance, twin_rich_instance)]
    solved = [(data, query, brute_force(data, query)) for data, query in instances]
    solved = [instance for instance in solved if len(instance[2]) < 500]
    rng = random.Random(0)
    for _ in range(5000 * effort):
        options = {name: rng.random() < 0.5 for name in SWITCHES}
        check(*rng.choice(solved), options | {"layout": layout, "restart_failures": 1})


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize(
    ("make", "seeds"), [(random_instance, 400), (twin_rich_instance, 400), (multiword_instance, 6)]
)
def test_random_instances_with_frequent_restarts(make, seeds, induced):
    restarted = 0
    for seed in range(seeds):
        data, query = make(seed)
        expected = brute_force(data, query, induced)
        rng = random.Random(seed)
        for layout, instructions in itertools.product(LAYOUTS, ["auto", "portable"]):
            options = {name: rng.random() < 0.8 for name in SWITCHES if name != "promise"}
            options["promise"] = seed % 3 == 0  # With it, few of these restart twice.
            options |= {"layout": layout, "instructions": instructions, "seed": seed}
            outcome = check(data, query, expected, options | {"restart_failures": 1}, induced)
            restarted += bool(expected) and outcome.counters["restarts"] > 1
    assert restarted > 0
