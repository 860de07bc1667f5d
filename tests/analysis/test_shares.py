"""The tail and the performance profile, on sets whose every time is known."""

import numpy as np
import pytest

from culdesac_bench.analysis.shares import pooled
from culdesac_bench.figures import figure


def curve(rows, name):
    """(count, low, high) by level, in queries of a hundred."""
    return (100 * pooled([row for row in rows if row.algorithm == name])).round(6)


def capped(times, caps):
    return [("timeout", cap) if t > cap else t for t, cap in zip(times, caps, strict=True)]


def test_the_tail_is_known_up_to_the_cap_and_pools_sizes_and_seeds(analyse, timed):
    tables = analyse(
        timed("a", [0.001, 0.01, ("timeout", 0.1)], size=4),
        timed("a", [0.001, 0.001, 0.5], size=4, seed=2),
        timed("a", [0.002, 0.05], size=6, unreached=2),
        also=["tail"],
    )
    found = curve(tables.tail, "a")
    assert found[["low", "high"]].loc[[0.001, 0.01, 0.1, 0.125, 0.5]].to_numpy().tolist() == [
        [50, 70],
        [30, 50],
        [20, 40],
        [10, 40],
        [0, 30],
    ]
    assert found["count"].dropna().index.max() == 0.1
    assert found["count"][0.01] == 40  # The two that were reached stand for all four of their set.


def test_the_tail_beyond_a_first_cap_is_estimated_from_the_sample(analyse, timed, tmp_path):
    times = 1e-4 * (1 + np.random.default_rng(1).pareto(0.4, 10_000))
    caps = np.where(np.arange(len(times)) < 2000, 1.0, 0.002)
    tables = analyse(timed("a", capped(times, caps), has_budget=True), also=["tail"])
    found = curve(tables.tail, "a")
    truth = np.array([100 * (times > level).mean() for level in found.index])
    assert found.index.max() == 1
    assert ((found["low"] <= truth + 1e-6) & (truth <= found["high"] + 1e-6)).all()
    assert found["count"].to_numpy() == pytest.approx(truth, rel=0.2)
    assert found["low"][0.1] < found["count"][0.1] / 3
    lines = figure(tmp_path, "tail").axes[0].lines
    (solid,) = (line for line in lines if line.get_markevery())
    assert solid.get_xdata().max() == 0.002


def test_a_query_that_used_a_little_less_than_its_cap_still_counts_up_to_it(analyse, timed):
    first, sample = [("timeout", 0.01)] * 10, [("timeout", 1.0)] * 10
    one = timed("a", [*first, *sample], has_budget=True, used=0.98)
    other = timed("b", [2.0] * 20)
    assert curve(analyse(one, other, also=["tail"]).tail, "a")["count"][1] == 100


def test_the_tail_takes_the_estimates_of_a_set_that_has_them(analyse, timed):
    guess = [(1, 5e5, 4e5, 6e5, 1e-6)]
    tables = analyse(
        timed("a", [0.001, ("timeout", 0.01)], estimates=guess),
        timed("b", [0.001, 2.0]),
        also=["tail"],
    )
    assert curve(tables.tail, "a").loc[[0.4, 0.6]].to_numpy().tolist() == [[50, 0, 50], [0, 0, 50]]


def test_a_profile_counts_an_unsolved_query_against_its_algorithm(analyse, timed):
    cap = ("timeout", 8.0)
    tables = analyse(
        timed("a", [1.0, 3.0, cap, cap]), timed("b", [2.0, 1.0, 4.0, cap]), also=["profile"]
    )
    assert curve(tables.profile, "a")["count"][[1, 2, 3]].tolist() == [25, 25, 50]
    assert curve(tables.profile, "b")["count"][[1, 2, 3]].tolist() == [50, 75, 75]
    assert curve(tables.profile, "a")["high"][[1, 2, 3]].tolist() == [50, 75, 100]


def test_the_bounds_of_a_profile_hold_that_of_a_run_without_caps(analyse, timed):
    random = np.random.default_rng(2)
    times, caps = random.lognormal(-5, 2, (3, 200)), random.choice([0.01, 0.1], (3, 200))
    sets = (timed(name, capped(times[at], caps[at])) for at, name in enumerate("abc"))
    tables = analyse(*sets, also=["profile"])
    for name, ratios in zip("abc", times / times.min(axis=0), strict=True):
        for level, (count, low, high) in curve(tables.profile, name).iterrows():
            assert low <= round(100 * (ratios <= level).mean(), 6) <= high
            assert low <= count <= high
