"""Where a budget goes. The sets have 10,000 queries, as the paper's do."""

import math

import numpy as np
import pytest

from culdesac_bench.analysis.rows import Total
from culdesac_bench.budget.choice import ranked_steps
from culdesac_bench.budget.remainder import Remainder
from culdesac_bench.budget.routes import routes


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


def test_one_long_run_does_not_raise_the_cap_of_the_other_queries():
    remainder = stuck(30, 1, left=100)
    remainder.used[0] = 300
    assert remainder.grow(0, math.inf)[1:3] == pytest.approx((0.04, 99 * 0.04))


def stuck(size, seed, left=1):
    return timed_set("deadend", size, 1.0, *[math.inf] * left, seed=seed)


def done(size, seed, seconds=1.0):
    return timed_set("deadend", size, seconds, seed=seed)


def open_routes(*sets):
    """The size, seed and cost of each step, on each route to an open claim."""
    remainders = {one.total.key: one for one in sets if one.total.left}
    return [
        [(step.key.size, step.key.seed, round(step.cost, 2)) for step, _ in route]
        for is_open, route in routes([one.total for one in sets], remainders, 0)
        if is_open and route
    ]


def test_a_dnf_is_tried_both_ways_on_the_seeds_that_could_decide_it():
    """It holds if two seeds run for a day, and fails if one more finishes."""
    holds, fails = open_routes(done(40, 1), stuck(40, 2, left=9), stuck(40, 3, left=2))
    assert sorted(holds) == [(40, seed, pytest.approx(86_400, 0.05)) for seed in (2, 3)]
    assert fails == [(40, 3, 0.08)]


def test_a_claim_about_every_size_is_tried_only_if_each_can_agree():
    """`cfl` takes an estimated 1e6 to 4e6 s, so `deadend` has 1,000 s and is refuted at 4,000."""
    slow = [timed_set("cfl", size, 1.0, 2e6) for size in (26, 36)]
    refuting, dnf = ([(26, 1, pytest.approx(cost, 0.05))] for cost in (4000, 86_400))
    assert open_routes(*slow, stuck(26, 1), done(36, 1)) == [[(26, 1, 0.04)], refuting, dnf]
    unfinished = *slow, stuck(26, 1), stuck(36, 1, left=2)
    finishing = [(26, 1, 0.04), (36, 1, 0.08)]
    assert finishing in open_routes(*unfinished)
    too_close = done(30, 1, 2000), timed_set("cfl", 30, 1.0, 2e6)
    assert finishing not in open_routes(*unfinished, *too_close)


def test_an_open_claim_comes_before_one_that_estimates_decide():
    confirming = done(20, 1, 0.1), timed_set("cfl", 20, 1.0, 1e7)
    ranked = steps(1e4, *confirming, stuck(40, 1, left=8))
    assert [step[:2] for step in ranked] == [("deadend", 40), ("cfl", 20)]
    assert ranked[0][-1] > ranked[1][-1]
