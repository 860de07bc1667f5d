"""A change in calls is a change in the search. Record new figures only when that is intended."""

import random

import pytest

import culdesac
from culdesac_bench.queries import generate_queries
from oracle import random_graph

# (algorithm, options, induced): the calls and the embeddings over all the queries below.
RECORDED = [
    ("culdesac", {}, False, (62_518, 23_656)),
    ("culdesac", {"layout": "large", "instructions": "portable"}, False, (60_027, 23_656)),
    ("culdesac", {"sprint": False, "restart_failures": 3}, False, (53_016, 23_656)),
    ("culdesac", {}, True, (48_591, 11_795)),
    ("deadend", {}, False, (83_276, 23_656)),
    ("daf", {}, False, (113_634, 23_656)),
]


def workload():
    data = random_graph(random.Random(1), 300, 0.03, 5)
    shapes = [("walk", 10), ("induced", 16), ("perturbed", 12), ("perturbed", 24), ("induced", 70)]
    return data, [q for kind, size in shapes for q in generate_queries(data, size, 20, 1, kind)]


@pytest.mark.parametrize(("name", "options", "induced", "expected"), RECORDED)
def test_calls_are_as_recorded(name, options, induced, expected):
    data, queries = workload()
    matcher = culdesac.algorithms()[name].prepare(data, options, induced=induced)
    outcomes = [matcher.run(query, limit=500) for query in queries]
    assert (sum(o.calls for o in outcomes), sum(o.embeddings for o in outcomes)) == expected
