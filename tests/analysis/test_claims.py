"""Sets here have one query, so totals are scaled by 10,000: 8.64 s stands for a day."""

import pytest

from culdesac_bench.analysis import paper
from culdesac_bench.analysis.verdicts import FAILS, HOLDS, UNDECIDED


def capped(seconds):
    return "timeout", seconds


def claim(tables, name):
    (row,) = (row for row in tables.claims if row.id == name)
    return row


@pytest.mark.parametrize(
    ("time", "calls", "ours", "verdict"),
    [
        (1.0, 1500, "1.5e7", HOLDS),
        (1.0, 100, "1e6", FAILS),
        (1.0, 30_000, "3e8", FAILS),
        (capped(1.0), 2400, "≥ 2.4e7", UNDECIDED),
        (capped(1.0), 100, "≥ 1e6", UNDECIDED),
        (capped(1.0), 30_000, "≥ 3e8", FAILS),
    ],
)
def test_calls_agree_within_a_factor_of_ten(analyse, timed, time, calls, ours, verdict):
    row = claim(analyse(timed("deadend", [time], size=18, calls=calls)), "calls-deadend")
    assert (row.paper, row.ours, row.verdict) == ("2.4e7", ours, verdict)
    assert "scaled from sets of 1 " in row.reason


@pytest.mark.parametrize(
    ("times", "unreached", "cap", "verdict"),
    [
        ([0.01] * 10_000, 0, 1800, FAILS),
        ([capped(60.0)], 9999, 60, UNDECIDED),
        ([0.01] * 9999 + [capped(1.0)], 0, None, UNDECIDED),
        ([0.01] * 9999 + [("error", 1.0)], 0, None, UNDECIDED),
        ([capped(86_390.0)], 9999, 86_400, HOLDS),
    ],
)
def test_only_a_whole_day_proves_dnf(analyse, timed, times, unreached, cap, verdict):
    tables = analyse(timed("cfl", times, size=40, unreached=unreached, set_timeout=cap))
    row = claim(tables, "dnf-cfl-yeast")
    assert row.verdict == verdict
    assert "scaled" not in row.reason


@pytest.mark.parametrize(
    ("baseline", "deadend", "ours", "verdict"),
    [
        (2000.0, 1.0, "2,000", HOLDS),
        (capped(2000.0), 1.0, "≥ 2,000", HOLDS),
        (capped(900.0), 1.0, "≥ 900", UNDECIDED),
        (900.0, 1.0, "900", FAILS),
        (900.0, capped(1.0), "≤ 900", FAILS),
        (2000.0, capped(1.0), "≤ 2,000", UNDECIDED),
        (capped(2000.0), capped(1.0), "no bound", UNDECIDED),
    ],
)
def test_a_ratio_decides_only_on_its_bounded_side(analyse, timed, baseline, deadend, ours, verdict):
    times = {"cfl": baseline, "deadend": deadend}
    sets = [timed(name, [time], size=size) for size in (26, 36) for name, time in times.items()]
    row = claim(analyse(*sets), "faster-cfl")
    assert row.ours.startswith(ours)
    assert row.verdict == verdict


def test_a_capped_deadend_still_shows_the_paired_evidence(analyse, timed):
    sets = timed("cfl", [capped(5.0)] * 2, size=26), timed("deadend", [0.001, capped(5.0)], size=26)
    row = claim(analyse(*sets), "faster-cfl")
    assert row.verdict == UNDECIDED
    assert "≥ 5,000\N{MULTIPLICATION SIGN} on the 1 that both reached" in row.reason


@pytest.mark.parametrize(
    ("seconds", "verdict"),
    [
        ({22: 9.0, 40: 9.0}, HOLDS),
        ({22: 9.0}, UNDECIDED),
        ({22: 9.0, 30: capped(1.0), 40: 9.0}, UNDECIDED),
        ({30: 1.0}, FAILS),
        ({20: 1.0}, UNDECIDED),
    ],
)
def test_a_range_needs_both_ends_and_falls_to_one_counterexample(analyse, timed, seconds, verdict):
    sets = [timed("no-pruning", [time], size=size) for size, time in seconds.items()]
    assert claim(analyse(*sets), "dnf-no-pruning-yeast").verdict == verdict


@pytest.mark.parametrize(
    ("last", "verdict"), [(2e4, HOLDS), (capped(5.0), UNDECIDED), (5.0, FAILS)]
)
def test_up_to_needs_one_example_and_fails_only_everywhere(analyse, timed, last, verdict):
    sets = [
        timed(name, [1.0], dataset=dataset, size=size)
        for dataset, largest in paper.LARGEST.items()
        for size in (4, largest)
        for name in paper.ALGORITHMS
    ]
    sets[-1].times = [last]
    row = claim(analyse(*sets), "faster-best")
    assert row.verdict == verdict
    assert row.ours.endswith("(cfl, human 14)")


@pytest.mark.parametrize(("deadend", "verdict"), [(0.1, HOLDS), (2.0, HOLDS), (4.0, FAILS)])
def test_comparable_allows_three_times_slower_than_no_pruning(analyse, timed, deadend, verdict):
    times = dict.fromkeys(paper.BASELINES, 0.01) | {"no-pruning": 1.0, "deadend": deadend}
    sets = [timed(name, [time], size=size) for size in (4, 8) for name, time in times.items()]
    assert claim(analyse(*sets), "small-yeast").verdict == verdict


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"dataset": "yeast-synthetic"}, "synthetic"),
        ({"limit": 10}, "limit"),
        ({"size": 16}, "no set of deadend on yeast at 18"),
        ({"kind": "perturbed"}, "no walk or induced"),
        ({"times": [], "unreached": 1}, "skipped"),
    ],
)
def test_another_experiment_decides_nothing(analyse, timed, change, reason):
    agreeing = {"times": [1.0], "size": 18, "calls": 2400}
    other = timed("other", [1.0], dataset="own", kind="ready-made")
    tables = analyse(timed("deadend", **agreeing | change), other)
    assert {row.verdict for row in tables.claims} == {UNDECIDED}
    assert reason in claim(tables, "calls-deadend").reason


def test_each_kind_of_walk_is_judged_apart(analyse, timed):
    walk = timed("deadend", [1.0], size=18, calls=2400)
    tables = analyse(walk, timed("deadend", [1.0], size=18, calls=1, kind="induced"))
    verdicts = {row.kind: row.verdict for row in tables.claims if row.id == "calls-deadend"}
    assert verdicts == {"walk": HOLDS, "induced": FAILS}
