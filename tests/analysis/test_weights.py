"""The budget's rule and the weighted total, on sets whose every time is known."""

import numpy as np
import pytest

from culdesac_bench.analysis.weights import weighted_total
from culdesac_bench.study.budget import SAMPLE, Left, Unfinished, next_rung

FIRST_CAP = 0.002
TIMES = {
    "heavy tail": lambda random: 1e-5 * (1 + random.pareto(0.35, 4000)),
    "light tail": lambda random: random.lognormal(-6, 2.5, 4000),
    "easy or endless": lambda random: np.where(random.random(4000) < 0.05, 1e9, 0.003),
    "nearly all endless": lambda random: np.where(random.random(500) < 0.97, 1e9, 0.003),
}


def spend(times, seconds):
    """The highest cap of each query, after a budget has run them in their order."""
    caps, spent = np.full(len(times), FIRST_CAP), 0.0
    while True:
        left = [Left(number, caps[number]) for number in np.flatnonzero(times > caps)]
        if not (rungs := next_rung({"set": Unfinished(left, spent)}, seconds - spent)):
            return caps, spent
        queries, cap, most = rungs["set"]
        for number in queries:
            if (allowed := min(cap, most)) <= caps[number]:
                break
            caps[number], used = allowed, min(allowed, times[number])
            most, spent = most - used, spent + used


def total_after(times, seconds):
    caps, spent = spend(times, seconds)
    assert spent <= seconds * (1 + 1e-9)
    measured = np.minimum(times, caps)
    return weighted_total(measured, times > caps, measured), measured.sum()


@pytest.mark.parametrize("name", TIMES)
def test_the_weighted_total_is_near_the_capped_one_and_its_interval_holds_it(name):
    random = np.random.default_rng(1)
    times, ratios, inside, widths = TIMES[name](random), [], [], []
    for _ in range(200):
        found, measured = total_after(random.permutation(times), 5 if "light" in name else 100)
        truth = np.minimum(times, found.cap).sum()
        assert measured <= found.low <= found.value <= found.high
        ratios.append(found.value / truth)
        inside.append(found.low <= truth * (1 + 1e-9) <= found.high * (1 + 2e-9))
        widths.append(found.high / found.low)
    assert np.mean(ratios) == pytest.approx(1, abs=0.07)
    assert np.mean(inside) >= 0.9
    assert np.median(widths) < 3


def test_a_worked_example():
    """Ten of twenty were left behind at 1 s. Of the others, five took 2 s and five reached 4 s."""
    ran = np.repeat([0.5, 1, 2, 4], [3, 10, 5, 5])
    found = weighted_total(ran, np.isin(ran, [1, 4]), ran)
    assert (found.value, found.cap) == (1.5 + 2 * (10 + 20), 4)
    assert ran.sum() <= found.low < found.value < found.high


def test_a_set_with_no_query_left_behind_has_no_weighted_total():
    times = np.array([1e9] * (SAMPLE - 1) + [0.01] * 500)
    assert total_after(times, 100)[0] is None


def test_queries_that_were_left_behind_return_until_the_set_is_finished():
    times = np.random.default_rng(2).uniform(0.1, 1, 300)
    caps, spent = spend(times, 1000)
    assert (caps >= times).all()
    assert spent < 2 * times.sum()


def test_a_set_with_estimates_gets_only_what_finishes_it_or_checks_them():
    def queries(*expected, checks=2, weight=1):
        left = [Left(number, 0.01, seconds, True) for number, seconds in enumerate(expected)]
        rungs = next_rung({"set": Unfinished(left, weight=weight, checks=checks)}, 100)
        return rungs and rungs["set"].queries

    assert queries(5, 1, 1, 1) == (0, 1, 2, 3)
    assert queries(1e6, 1, 1, 1) == (1, 2)
    assert not queries(1e6, 1, 1, 1, checks=0)
    assert not queries(1e6, 50)
    assert queries(1e6, 50, weight=2) == (0, 1)


def test_the_few_that_a_rung_did_not_reach_catch_up_first():
    left = [Left(0, 100), Left(1, 25), Left(2, 0.01)]
    sets = {"interrupted": Unfinished(left, spent=150), "other": Unfinished(left[2:], spent=150)}
    ((name, rung),) = next_rung(sets, 10_000).items()
    assert (name, rung.queries, rung.cap) == ("interrupted", (1, 2), pytest.approx(100))
    assert not next_rung({"interrupted": sets["interrupted"]}, 60)


def test_a_resumed_budget_first_serves_the_sets_that_are_behind():
    left = [Left(0, 0.01)]
    rungs = next_rung({"ahead": Unfinished(left, spent=100), "behind": Unfinished(left)}, 100)
    assert list(rungs) == ["behind"]
