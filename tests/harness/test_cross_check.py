"""The rules by which counts and embeddings are judged."""

import pytest

from culdesac import Graph
from culdesac_bench.results import Sample
from culdesac_bench.results.rows import format_row, parse_row
from culdesac_bench.study.crosscheck import count_fault, sample_fault
from culdesac_bench.study.verifier import Verifier

DATA = Graph([(0, 1), (1, 2), (2, 3)], {0: "a", 1: "b", 2: "a", 3: "b"})
QUERY = Graph([("x", "y")], {"x": "a", "y": "b"})


@pytest.mark.parametrize(
    ("claims", "fault"),
    [
        ([(5, "complete"), (5, "complete"), (5, "timeout"), (0, "timeout"), (None, "error")], None),
        ([(10, "limit"), (3, "timeout")], None),
        ([(2, "timeout"), (7, "timeout")], None),
        ([(5, "complete"), (4, "complete")], "disagree"),
        ([(5, "complete"), (10, "limit")], "disagree"),
        ([(5, "complete"), (6, "timeout")], "at least 6"),
        ([(11, "complete")], "passes the limit"),
        ([(9, "limit")], "claims to have met"),
    ],
)
def test_counts(claims, fault):
    rows = {
        str(number): parse_row(format_row(0, found, status, 0.0, None, {}, "")[:-1])
        for number, (found, status) in enumerate(claims)
    }
    found = count_fault(rows, limit=10)
    assert fault in found if fault else found is None


@pytest.mark.parametrize(
    ("sample", "fault"),
    [
        (Sample(0, 3, 3, 3, [[0, 1], [2, 1], [2, 3]]), None),
        (Sample(0, 3, 0, 0, []), None),
        (Sample(0, 3, 2, 2, []), "counted 3"),
        (Sample(0, 2, 2, 1, []), "twice"),
        (Sample(0, 1, 1, 1, [[0, 3]]), "share no edge"),
        (Sample(0, 1, 1, 1, [[1, 0]]), "differ in label"),
        (Sample(0, 1, 1, 1, [[0, 0]]), "vertex twice"),
        (Sample(0, 1, 1, 1, [[2, -1]]), "lacks"),
        (Sample(0, 1, 1, 1, [[0]]), "maps 1"),
    ],
)
def test_embeddings(sample, fault):
    found = sample_fault(sample, QUERY, Verifier(DATA))
    assert fault in found if fault else found is None
