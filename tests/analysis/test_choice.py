"""Where a budget goes. The sets have 10,000 queries, as the paper's do."""

import math

import numpy as np
import pytest

from culdesac_bench.analysis.rows import Total
from culdesac_bench.budget.choice import ranked_steps
from culdesac_bench.budget.remainder import Remainder


def timed_set(algorithm, size, seconds, *expected, seed=1):
    """`expected` has the estimated seconds of each query that is left, which has used 0.01."""
    whole = seconds + sum(expected)
    ends = {"": whole, "_low": whole / 2, "_high": whole * 2} if seconds < whole < math.inf else {}
    total = Total(
        **{"dataset": "yeast", "kind": "walk", "size": size, "seed": seed, "algorithm": algorithm},
        **{"outcome": "finished", "limit": 1000, "queries": 10_000, "left": len(expected)},
        **{"seconds": seconds, "calls": 1.0},
        **{f"estimated_seconds{end}": value for end, value in ends.items()},
    )
    used = np.full(len(expected), 0.01)
    return Remainder(total, used, np.array(expected), 2 * max(expected, default=0))


def steps(seconds, *sets, claims=True, paid=()):
    remainders = {one.total.key: one for one in sets if one.total.left}
    ranked = ranked_steps([one.total for one in sets], remainders, seconds, claims, paid)
    return [(step.key.algorithm, step.key.size, step.key.seed, step.cost) for _, step in ranked]


def test_points_go_cheapest_first_and_hopeless_ones_get_nothing():
    sets = [timed_set("cfl", size, 1.0, cost) for size, cost in ((10, 50), (12, 5), (14, 1e6))]
    assert steps(100, *sets) == [("cfl", 12, 1, 5), ("cfl", 10, 1, 50)]


def test_a_claim_comes_first_and_gets_only_the_time_that_decides_it():
    sets = [
        *(timed_set("deadend", 20, 1.0), timed_set("cfl", 20, 1.0, 1e7)),
        *(timed_set("deadend", 22, 2.0), timed_set("cfl", 22, 1.0, 1e7)),
        timed_set("cfl", 10, 1.0, 5),
    ]
    assert steps(3000, *sets) == [("cfl", 20, 1, pytest.approx(1000, 0.05)), ("cfl", 10, 1, 5)]
    assert steps(1300, *sets) == steps(3000, *sets, claims=False) == [("cfl", 10, 1, 5)]


def test_a_majority_of_the_seeds_is_enough():
    sets = [timed_set("cfl", 40, 1.0, 1e9, seed=seed) for seed in (1, 2, 3)]
    assert [cost for *_, cost in steps(1e6, *sets)] == [pytest.approx(86_400, 0.05)] * 2


def test_a_running_step_is_not_paid_for_twice():
    sets = [timed_set("cfl", 40, 1.0, 1e9, seed=seed) for seed in (1, 2)]
    assert not steps(1.5e5, *sets)
    assert [step[:3] for step in steps(1.5e5, *sets, paid={sets[0].total.key})] == [("cfl", 40, 2)]


def test_a_total_is_reached_in_one_step_or_the_set_is_finished():
    step = timed_set("cfl", 20, 0.03, 10, 1e6, math.inf).reach(1000)
    assert step[1:] == pytest.approx((1030, 1030, 1030))
    assert timed_set("cfl", 20, 0.03, 10, 20).reach(1000)[1:] == (40, 30, math.inf)


def stuck(size, seed):
    """`deadend` has left a query, and `cfl` takes an estimated 1e6 to 4e6 s."""
    return timed_set("deadend", size, 1.0, math.inf, seed=seed), timed_set(
        "cfl", size, 1.0, 2e6, seed=seed
    )


def finished(size, seed, seconds):
    return timed_set("deadend", size, seconds, seed=seed), stuck(size, seed)[1]


def test_an_open_claim_is_tried_on_as_few_seeds_as_could_decide_it():
    """Seed 1 shows 10,000 times already. Seed 2 would too, if it ended within 100 s."""
    first, *others = steps(300, *finished(20, 1, 1.0), *stuck(20, 2), *finished(20, 3, 1e5))
    assert first == ("deadend", 20, 2, pytest.approx(100, 0.05))
    assert not others


def test_a_size_that_can_be_no_example_gets_no_time_for_one():
    sets = *finished(20, 1, 1e5), *stuck(20, 2), *finished(20, 3, 1e5)
    assert steps(300, *sets)[0][-1] == steps(300, *sets, claims=False)[0][-1] < 50


def test_an_open_claim_comes_before_one_that_estimates_decide():
    """After 4,000 s on two seeds of size 26, `deadend` cannot be 1,000 times faster there."""
    confirming = timed_set("deadend", 20, 0.1), timed_set("cfl", 20, 1.0, 1e7)
    ranked = steps(1e4, *confirming, *finished(26, 1, 1e4), *stuck(26, 2), *finished(26, 3, 1.0))
    assert ranked[0][:3] == ("deadend", 26, 2)
    assert ("cfl", 20, 1) in [step[:3] for step in ranked]
