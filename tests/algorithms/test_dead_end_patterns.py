"""What the paper's search learns is true, and it only ever saves calls."""

from collections import Counter
from itertools import product

import pytest

import culdesac
from culdesac._paper import DEADEND, NO_PRUNING, trace, tracing
from oracle import brute_force, embeddings_of, graph_of, random_instance, small_cases

WEAK = {"filter": "label", "order": "input"}  # leaves the most failures to learn from
SETTINGS = pytest.mark.parametrize(
    "options",
    [{}, WEAK, {"filter": "degree", "order": "graphql"}, {"filter": "daf", "order": "quicksi"}],
    ids=str,
)


def small_instances(count, options):
    for seed in range(count):
        data, query = random_instance(seed)
        if NO_PRUNING.prepare(data, options).run(query).calls < 600:
            yield data, query


def padded(graph, count):
    labels = [*range(-count, 0), *graph.labels]
    return graph_of(labels, (graph.edges + count).tolist())


def check_patterns(data, query, options):
    """Return how many stored patterns were checked against at least one embedding."""
    embeddings = [set(enumerate(images)) for images in brute_force(data, query)]
    stored, checked = {}, 0
    for event in trace(data, query, options):
        if isinstance(event, tracing.DeadEndEvent):
            assert not any(map(set(event.pattern).issubset, embeddings)), event
        if isinstance(event, tracing.PatternStored):
            stored[event.partial[-1]] = event.pattern
            checked += bool(embeddings)
        if isinstance(event, tracing.PatternHit):
            assert event.pattern == stored[event.partial[-1]]
    return checked


@SETTINGS
def test_no_pattern_lies_within_an_embedding(options):
    assert sum(check_patterns(*pair, options) for pair in small_instances(300, options)) > 300


def test_no_pattern_of_several_words_lies_within_an_embedding():
    pairs = [(padded(data, 62), padded(query, 62)) for data, query in small_instances(40, WEAK)]
    assert sum(check_patterns(*pair, WEAK) for pair in pairs) > 300


@SETTINGS
def test_pruning_saves_calls_and_changes_nothing_else(options):
    saved = 0
    for seed in range(400):
        data, query = random_instance(seed)
        pruning, plain = DEADEND.prepare(data, options), NO_PRUNING.prepare(data, options)
        for limit in (3, 5000):
            pruned, found = embeddings_of(pruning, query, limit=limit)
            unpruned, expected = embeddings_of(plain, query, limit=limit)
            assert found == expected, seed
            assert pruned.calls + pruned.counters["pattern_hits"] <= unpruned.calls, seed
            assert unpruned.counters["pattern_hits"] == 0
            saved += unpruned.calls - pruned.calls
    assert saved > 0


def test_masks_of_several_words_prune_as_much_as_one_word():
    for seed, padding in product(range(60), (60, 125)):
        data, query = random_instance(seed)
        narrow = DEADEND.prepare(data, WEAK).run(query)
        wide = DEADEND.prepare(padded(data, padding), WEAK).run(padded(query, padding))
        assert wide.counters["pattern_hits"] == narrow.counters["pattern_hits"], seed
        assert wide.calls == narrow.calls + (padding if narrow.calls else 0), seed


def test_the_pruning_option_turns_deadend_into_no_pruning():
    for data, query in small_instances(60, WEAK):
        switched_off = DEADEND.prepare(data, WEAK | {"pruning": False}).run(query)
        assert switched_off.calls == NO_PRUNING.prepare(data, WEAK).run(query).calls


def test_a_collision_blames_both_vertices():
    case = next(case for case in small_cases() if "both colliding" in case["name"])
    events = trace(case["data"], case["query"], WEAK)
    assert tracing.Failure(3, ((0, 0), (1, 1), (2, 1)), (1, 2), "collision") in events
    assert sum(isinstance(event, tracing.Embedding) for event in events) == 1


def test_a_failure_is_learnt_once_and_nothing_jumps_back():
    """x1 has no neighbour labelled z, whichever of the three y vertices was chosen before it."""
    labels = {"hub": "h", "y1": "y", "y2": "y", "y3": "y", "x1": "x", "z1": "z"}
    data = culdesac.Graph([("hub", name) for name in ("y1", "y2", "y3", "x1")], labels)
    query = culdesac.Graph([("H", "Y"), ("H", "X"), ("X", "Z")], {u: u.lower() for u in "HYXZ"})
    events = trace(data, query, WEAK)
    calls = [event.partial[-1][1] for event in events[1:] if isinstance(event, tracing.Call)]
    hits = [event.pattern for event in events if isinstance(event, tracing.PatternHit)]
    assert calls == ["hub", "y1", "x1", "y2", "y3"]
    assert hits == [(("X", "x1"),)] * 2


def test_the_trace_agrees_with_the_counters():
    for data, query in small_instances(60, WEAK):
        outcome = DEADEND.prepare(data, WEAK).run(query, limit=20)
        events = trace(data, query, WEAK, limit=20)
        seen = Counter(getattr(event, "cause", type(event)) for event in events)
        assert seen[tracing.Call] == outcome.calls
        assert seen[tracing.Embedding] == outcome.embeddings
        assert seen[tracing.PatternStored] == outcome.counters["patterns_stored"]
        assert seen[tracing.PatternHit] == outcome.counters["pattern_hits"]
        assert seen["collision"] == outcome.counters["collision_failures"]
        assert seen["empty"] == outcome.counters["empty_failures"]
        assert seen["empty"] + seen["exhausted"] == outcome.counters["futile_calls"]
