"""The engine beyond tiny instances: each technique acts, and none changes the answer."""

import random

import networkx as nx
import pytest

import culdesac
from culdesac._counting.counter import Counter
from culdesac._engine import CULDESAC, OPTIONS
from culdesac_bench.datasets.power_law import power_law_graph
from culdesac_bench.datasets.stand_ins import stand_in
from culdesac_bench.queries import generate_queries
from oracle import embeddings_of, graph_of, published_counts, random_graph

SWITCHES = [option.name for option in OPTIONS if isinstance(option.default, bool)]
FOR_HARD_SEARCHES = ["steady", "degrees", "shared_neighbours", "peers", "cycles", "promise"]


@pytest.fixture(scope="module")
def workload():
    data = stand_in("human")
    return data, [q for size in (8, 20) for q in generate_queries(data, size, 60, 1, "perturbed")]


@pytest.fixture(scope="module")
def thrashing():
    """Small instances that fail a lot, and that end whatever is switched off."""
    ring = culdesac.from_networkx(nx.cycle_graph(7))
    cases = [(culdesac.from_networkx(nx.complete_bipartite_graph(4, 4)), ring)]
    for seed in range(30):
        data = random_graph(random.Random(seed), 40, 0.12, 2)
        cases += [(data, query) for query in generate_queries(data, 10, 2, seed, "perturbed")]
    return cases


@pytest.mark.parametrize("switch", sorted({*SWITCHES} - {"packing"}))  # See test_components.py.
def test_each_switch_changes_the_search_unless_it_is_retired(thrashing, switch):
    def calls(data, query, **options):
        options = {"restart_failures": 2} | options
        return CULDESAC.prepare(data, options, induced=switch == "bidomains").run(query).calls

    # What a hard search adds can end it before the other techniques begin.
    others = {name: False for name in FOR_HARD_SEARCHES if name != switch}
    others["layout"] = "large" if switch == "cycles" else "auto"
    acts = any(calls(*c, **others) != calls(*c, **others, **{switch: False}) for c in thrashing)
    assert acts == (switch != "late_restarts")


def test_order_and_calls_depend_on_the_seed_alone(workload):
    data, queries = workload

    def traces(**options):
        matcher = CULDESAC.prepare(data, {"restart_failures": 2} | options)
        results = [embeddings_of(matcher, query, limit=50) for query in queries]
        return [(outcome.calls, found) for outcome, found in results]

    assert traces(seed=1) == traces(seed=1)
    assert traces(seed=1) == traces(seed=1, instructions="portable")
    unscheduled = dict.fromkeys([*FOR_HARD_SEARCHES, "lookahead"], False)  # Work differs by layout.
    assert traces(**unscheduled) == traces(**unscheduled, layout="large")
    assert traces(seed=1) != traces(seed=2)


def test_a_lower_limit_gives_a_prefix(workload):
    data, queries = workload
    matcher = CULDESAC.prepare(data, {"restart_failures": 2})
    for query in queries:
        longer = embeddings_of(matcher, query, limit=200)[1]
        assert embeddings_of(matcher, query, limit=7)[1] == longer[:7]


@pytest.mark.parametrize("layout", ["auto", "large"])
def test_sparse_queries_that_hop_agree_with_the_counter(layout, effort):
    """Labels are skewed so that hops land on rare leaves too."""
    compared = 0
    for seed in range(10 * effort):
        rng = random.Random(seed)
        edges = random_graph(rng, 70, 0.07, 1).edges.tolist()
        data = graph_of(rng.choices(range(4), [20, 8, 1, 1], k=70), edges)
        options = {"layout": layout, "restart_failures": rng.choice([1, 100])}
        matcher = CULDESAC.prepare(data, options | {"sprint": seed % 2 == 0})
        for query in generate_queries(data, rng.randint(6, 13), 4, seed, "walk"):
            outcome, found = embeddings_of(matcher, query, limit=20_000)
            assert len(set(found)) == len(found)
            if outcome.status == "complete":
                assert len(found) == Counter(data).run(query).embeddings
                compared += 1
    assert compared > 10 * effort


@pytest.mark.parametrize("instructions", ["auto", "portable"])
@pytest.mark.parametrize("layout", ["auto", "large"])
def test_wide_masks_survive_frequent_restarts(layout, instructions):
    """A ring of 70 goes round a ring of 70 with a few chords, which lead it astray."""
    data = nx.cycle_graph(70)
    data.add_edges_from([(0, 20), (1, 21), *((v, v + 31) for v in range(0, 36, 5))])
    rings = sum(len(cycle) == 70 for cycle in nx.simple_cycles(data))
    options = {"layout": layout, "instructions": instructions, "restart_failures": 1}
    matcher = CULDESAC.prepare(culdesac.from_networkx(data), options)
    outcome, found = embeddings_of(matcher, culdesac.from_networkx(nx.cycle_graph(70)))
    assert len(set(found)) == len(found) == 140 * rings
    assert outcome.counters["restarts"] > 5


@pytest.mark.parametrize("labels", [3, 3000])
def test_graphs_too_large_for_the_tables(labels):
    """With 3,000 labels there is no room for the filter's bitsets either."""
    data = power_law_graph(30_000, 60_000, labels, 1)
    matcher, counter = CULDESAC.prepare(data), Counter(data)
    for query in generate_queries(data, 5, 8, 1, "induced"):
        assert matcher.run(query, limit=50_000).embeddings == (
            counter.run(query, limit=50_000).embeddings
        )


@pytest.mark.parametrize("layout", ["auto", "large"])
def test_every_published_count_up_to_a_limit(real_data, layout, effort):
    limit = 10**6 if effort > 1 else 10**5
    matcher = CULDESAC.prepare(culdesac.read_graph(real_data / "yeast.graph"), {"layout": layout})
    checked = 0
    for name, counts in published_counts(real_data).items():
        queries = culdesac.read_graphs(real_data / "yeast-published" / f"{name}.graph")
        for number, count in counts.items():
            assert matcher.run(queries[number], limit=limit).embeddings == min(count, limit)
            checked += 1
    assert checked == 1707
