"""Run each test that asks for `algorithm` once for every compiled algorithm."""

import pytest

from culdesac._registry import find_algorithm

COMPILED = ("culdesac", "deadend", "no-pruning", "naive", "quicksi", "graphql", "cfl", "daf")


@pytest.fixture(params=COMPILED)
def algorithm(request):
    return find_algorithm(request.param)
