"""The filters and orders do what their papers say, beyond giving right answers."""

import re
from pathlib import Path

import pytest

from culdesac._paper import DEADEND, trace, tracing
from culdesac._registry import find_algorithm
from oracle import graph_of

CHECKOUT = Path(__file__).parents[2]
ROOTS = {"culdesac": CHECKOUT / "matcher", "culdesac_baselines": CHECKOUT / "baselines"}


def order_of(data, query, order):
    events = trace(data, query, {"order": order, "filter": "label"}, limit=1)
    assert isinstance(events[-1], tracing.Embedding)
    return "".join(query.labels[vertex] for vertex, _ in events[-1].partial)


def blown_up(query, copies):
    """A graph with `copies[label]` twins of each query vertex, by default one."""
    twins = [
        (u, label) for u, label in enumerate(query.labels) for _ in range(copies.get(label, 1))
    ]
    edges = [
        (a, b)
        for first, second in query.edges.tolist()
        for a, (u, _) in enumerate(twins)
        for b, (w, _) in enumerate(twins)
        if (u, w) == (first, second)
    ]
    return graph_of([label for _, label in twins], edges)


# A triangle a-b-c; a has the branch d with the leaf e, and b has the branch f with the leaf g.
KITE = graph_of("abcdefg", [(0, 1), (0, 2), (1, 2), (0, 3), (3, 4), (1, 5), (5, 6)])
COPIES = {"a": 4, "b": 5, "c": 2, "d": 9, "f": 3, "e": 6}


@pytest.mark.parametrize(
    ("order", "expected"),
    [("cfl", "cabfdeg"), ("graphql", "gfbcade"), ("quicksi", "gfbcade"), ("input", "abcdefg")],
)
def test_orders(order, expected):
    assert order_of(blown_up(KITE, COPIES), KITE, order) == expected


def test_graphql_weighs_candidates_where_quicksi_weighs_edges():
    query = graph_of("abcd", [(0, 1), (1, 2), (2, 3)])
    data = blown_up(query, {"a": 1, "b": 9, "c": 2, "d": 3})
    assert order_of(data, query, "graphql") == "abcd"
    assert order_of(data, query, "quicksi") == "cdba"


def filters_that_refute(data, query):
    choices = next(option.choices for option in DEADEND.options if option.name == "filter")
    calls = {name: DEADEND.prepare(data, {"filter": name}).run(query).calls for name in choices}
    return {name for name in choices if calls[name] == 0}


def test_each_filter_sees_further_than_the_last():
    fork = graph_of("abb", [(0, 1), (0, 2)])
    too_few = graph_of("abb", [(0, 1)])
    assert filters_that_refute(too_few, fork) == {"degree", "cfl", "daf", "graphql"}
    wrong_label = graph_of("abcb", [(0, 1), (0, 2), (2, 3)])
    assert filters_that_refute(wrong_label, fork) == {"cfl", "daf", "graphql"}
    # Both arms of the query need the one b that has a c.
    arms = graph_of("abbcc", [(0, 1), (0, 2), (1, 3), (2, 4)])
    one_arm = graph_of("abbcc", [(0, 1), (0, 2), (1, 3), (1, 4)])
    assert filters_that_refute(one_arm, arms) == {"graphql"}


def compiled_against(module, seen):
    """Add `module` to `seen`, with all that it cimports, directly or not, from outside the core."""
    if module in seen or module.startswith("culdesac._core"):
        return seen
    seen.add(module)
    stem = ROOTS[module.partition(".")[0]].joinpath(*module.split("."))
    for source in stem.parent.glob(f"{stem.name}.p[xy][dx]"):
        for other in re.findall(r"^from (culdesac\S*) cimport", source.read_text(), re.MULTILINE):
            compiled_against(other, seen)
    return seen


@pytest.mark.parametrize(
    "name", ["deadend", "no-pruning", "naive", "quicksi", "graphql", "cfl", "daf"]
)
def test_modules_are_exactly_those_that_the_kernel_uses(name):
    algorithm = find_algorithm(name)
    kernel = type(algorithm.prepare(KITE)).__module__
    assert set(algorithm.modules) == compiled_against(kernel, set()) | {"culdesac._core"}
