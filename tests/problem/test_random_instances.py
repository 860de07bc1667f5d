"""A quick share of the instances that tests/instances.py checks by the million."""

import pytest

from instances import check_all


@pytest.mark.parametrize("first", range(0, 2000, 500))
def test_whole_solution_sets_equal_brute_force(first):
    kinds = check_all(range(first, first + 500))
    assert kinds["some"] > 250
    assert kinds["none"] > 75
