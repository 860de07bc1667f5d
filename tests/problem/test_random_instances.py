"""A quick share of the instances that tests/instances.py checks by the million."""

import subprocess
import sys

import pytest

import culdesac
from instances import check_all


@pytest.mark.parametrize("first", [0, 1000])
def test_whole_solution_sets_equal_brute_force(first, effort):
    kinds = check_all(range(first, first + 250 * effort))
    assert kinds["some"] > 125 * effort
    assert kinds["none"] > 37.5 * effort


@pytest.mark.skipif("sanitize" not in culdesac.build_info()["flags"], reason="needs make sanitize")
def test_the_audit_stops_a_search_that_excludes_an_expected_embedding():
    code = (
        "import culdesac as c; ring = c.Graph([(0, 1), (1, 2), (2, 3), (3, 0)]);"
        "engine = c.algorithms()['culdesac'].prepare(ring, {'sprint': False});"
        "engine.expect([(0, 1, 2)]); engine.run(c.Graph([(0, 1), (1, 2), (2, 0)]), sink=print)"
    )
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "broken invariant: no dead-end pattern excludes a true embedding" in ended.stderr
