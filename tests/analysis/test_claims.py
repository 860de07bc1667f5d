"""Sets here have one query, so totals are scaled by 10,000: 8.64 s stands for a day."""

import pytest

from culdesac_bench.analysis.overview import overview
from culdesac_bench.analysis.verdicts import BY_ESTIMATE, FAILS, HOLDS, PARTLY, UNDECIDED
from culdesac_papers.arai2020 import protocol as paper


def capped(seconds):
    return "timeout", seconds


def claim(tables, name):
    (row,) = (row for row in tables.claims if row.id == name)
    return row


def part(tables, name, subject):
    parts = dict(text.split(": ") for text in claim(tables, name).ours.split("; "))
    return parts[subject].replace("\N{MULTIPLICATION SIGN}", "x")


def dnf(tables):
    return part(tables, "all-dnf", "deadend on yeast")


def estimated(calls, factor=1.2):
    """For the one query of a set, at a microsecond per call."""
    return {
        "times": [capped(0.001)],
        "estimates": [(0, calls, calls / factor, calls * factor, 1e-6)],
    }


@pytest.mark.parametrize(
    ("time", "calls", "ours", "verdict"),
    [
        (1.0, 1500, "holds (1.5e7)", HOLDS),
        (1.0, 100, "fails (1e6)", FAILS),
        (1.0, 30_000, "fails (3e8)", FAILS),
        (capped(1.0), 2400, "open (est. 2.4e7 to 6.7e10)", UNDECIDED),
        (capped(1.0), 30_000, "fails (est. 3e8 to 6.7e10)", FAILS),
    ],
)
def test_calls_agree_within_a_factor_of_ten(analyse, timed, time, calls, ours, verdict):
    unpruned = timed("no-pruning", [1.0], size=18, calls=6_700_000)
    tables = analyse(timed("deadend", [time], size=18, calls=calls), unpruned)
    assert (part(tables, "calls", "deadend"), claim(tables, "calls").verdict) == (ours, verdict)
    assert "scaled from sets of 1 " in claim(tables, "calls").reason


@pytest.mark.parametrize(
    ("times", "unreached", "cap", "ours"),
    [
        ([0.01] * 10_000, 0, 1800, "fails (100 s)"),
        ([capped(60.0)], 9999, 60, "open (≥ 60 s)"),
        ([0.01] * 9999 + [("error", 1.0)], 0, None, "open (≥ 101 s)"),
        ([capped(86_390.0)], 9999, 86_400, "holds (≥ 1 d)"),
    ],
)
def test_only_a_whole_day_proves_dnf(analyse, timed, times, unreached, cap, ours):
    tables = analyse(timed("deadend", times, size=40, unreached=unreached, set_timeout=cap))
    assert dnf(tables) == ours
    assert "scaled" not in claim(tables, "all-dnf").reason


@pytest.mark.parametrize(
    ("baseline", "deadend", "ours"),
    [
        (2000.0, 1.0, "holds at 26 to 36 (2,000x)"),
        (capped(2000.0), 1.0, "holds at 26 to 36 (≥ 2,000x)"),
        (capped(900.0), 1.0, "open at 26 to 36 (≥ 900x)"),
        (900.0, 1.0, "fails at 26 to 36 (900x)"),
        (900.0, capped(1.0), "fails at 26 to 36 (≤ 900x)"),
        (2000.0, capped(1.0), "open at 26 to 36 (≤ 2,000x)"),
        (capped(2000.0), capped(1.0), "open at 26 to 36"),
    ],
)
def test_a_ratio_decides_only_on_its_bounded_side(analyse, timed, baseline, deadend, ours):
    times = {"cfl": baseline, "deadend": deadend}
    sets = [timed(name, [time], size=size) for size in (26, 36) for name, time in times.items()]
    assert part(analyse(*sets), "thousandfold", "cfl") == ours


@pytest.mark.parametrize(
    ("seconds", "verdict"),
    [
        ({22: 9.0, 40: 9.0}, HOLDS),
        ({22: 9.0}, UNDECIDED),
        ({22: 9.0, 30: capped(1.0), 40: 9.0}, UNDECIDED),
        ({22: 1.0, 40: 9.0}, PARTLY),
    ],
)
def test_a_range_needs_both_ends_and_every_size_between(analyse, timed, seconds, verdict):
    sets = [timed("no-pruning", [time], size=size) for size, time in seconds.items()]
    sets += [timed("no-pruning", [9.0], size=size, dataset="human") for size in (10, 14)]
    assert claim(analyse(*sets), "unpruned-dnf").verdict == verdict


@pytest.mark.parametrize(("last", "word"), [(2e4, "holds"), (capped(5.0), "open"), (5.0, "fails")])
def test_up_to_needs_one_example_and_fails_only_everywhere(analyse, timed, last, word):
    sets = [
        timed(name, [1.0], dataset=dataset, size=size)
        for dataset, largest in paper.LARGEST.items()
        for size in (4, largest)
        for name in paper.ALGORITHMS
    ]
    sets[-1].times = [last]
    ours = part(analyse(*sets), "thousandfold", "10,000\N{MULTIPLICATION SIGN}")
    assert ours.startswith(word)
    assert ours.endswith("cfl on human 14)")


@pytest.mark.parametrize(("deadend", "word"), [(2.0, "holds"), (4.0, "fails")])
def test_comparable_allows_three_times_slower_than_no_pruning(analyse, timed, deadend, word):
    times = dict.fromkeys(paper.BASELINES, 0.01) | {"no-pruning": 1.0, "deadend": deadend}
    sets = [timed(name, [time], size=size) for size in (4, 8) for name, time in times.items()]
    assert part(analyse(*sets), "small", "yeast").startswith(f"{word} at 4 to 8")


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"dataset": "yeast-synthetic"}, "synthetic"),
        ({"limit": 10}, "limit"),
        ({"size": 16}, "no set of deadend on yeast at 18"),
        ({"kind": "perturbed"}, "no set of deadend on yeast at 18"),
        ({"times": [], "unreached": 1}, "skipped"),
    ],
)
def test_another_experiment_decides_nothing(analyse, timed, change, reason):
    agreeing = {"times": [1.0], "size": 18, "calls": 2400}
    other = timed("other", [1.0], dataset="own", kind="ready-made")
    tables = analyse(timed("deadend", **agreeing | change), other)
    assert [row.verdict for row in tables.claims] == [UNDECIDED] * 7
    assert part(tables, "calls", "deadend") == "open"
    assert reason in claim(tables, "calls").reason


def test_each_kind_of_walk_is_judged_apart(analyse, timed):
    walk = timed("deadend", [1.0], size=18, calls=2400)
    tables = analyse(walk, timed("deadend", [1.0], size=18, calls=1, kind="induced"))
    verdicts = {row.kind: row.verdict for row in tables.claims if row.id == "calls"}
    assert verdicts == {"walk": UNDECIDED, "induced": FAILS}


@pytest.mark.parametrize(
    ("calls", "verdict"),
    [(1e9, HOLDS + BY_ESTIMATE), (1e7, UNDECIDED), (1e5, PARTLY + BY_ESTIMATE)],
)
def test_an_estimate_has_its_own_verdict_and_its_whole_interval_must_agree(
    analyse, timed, calls, verdict
):
    sets = [timed("no-pruning", size=size, **estimated(calls)) for size in (22, 40)]
    sets += [timed("no-pruning", [9.0], size=size, dataset="human") for size in (10, 14)]
    tables = analyse(*sets)
    total = tables.totals[-1]
    assert claim(tables, "unpruned-dnf").verdict == verdict
    assert "22 to 40 (est. " in part(tables, "unpruned-dnf", "yeast")
    assert (total.seconds, total.estimated_seconds) == pytest.approx((0.001, calls * 1e-6))


def test_a_query_without_an_estimate_leaves_no_upper_end(analyse, timed):
    tables = analyse(timed("deadend", size=40, **estimated(1e5) | {"times": [capped(0.001)] * 2}))
    assert tables.totals[0].estimated_seconds is None
    assert dnf(tables).startswith("open (est. ≥")


@pytest.mark.parametrize(("calls", "word"), [(1e3, "fails"), (1e9, "open")])
def test_no_pruning_bounds_what_deadend_leaves_from_above_only(analyse, timed, calls, word):
    sets = (
        timed("deadend", [capped(0.001)], size=40),
        timed("no-pruning", size=40, **estimated(calls)),
    )
    assert dnf(analyse(*sets)).startswith(f"{word} (est. 10 s to")


@pytest.mark.parametrize(
    ("times", "word"),
    [
        ((1.0, 1.0, 1e6), "fails"),
        ((1.0, 9.0, capped(9.0)), "holds"),
        ((1.0, 9.0, capped(1.0)), "open"),
    ],
)
def test_the_median_seed_decides(analyse, timed, times, word):
    sets = [timed("deadend", [time], size=40, seed=seed) for seed, time in enumerate(times)]
    assert dnf(analyse(*sets)).startswith(word)


def test_the_fastest_is_told_size_by_size_against_the_strongest_baseline(analyse, timed):
    ours = [4.0, 2.0, capped(0.5), 1.05, *[0.1] * 6]
    times = {"quicksi": 1.0, "graphql": 5.0, "cfl": capped(5.0)}
    sets = [
        timed(name, [time], dataset="human", size=size)
        for size, own in enumerate(ours, 4)
        for name, time in (times | {"deadend": own}).items()
    ]
    tables = analyse(*sets)
    assert claim(tables, "fastest").verdict == PARTLY
    assert part(tables, "fastest", "human") == (
        "fails at 4 to 5 (0.25x to 0.5x), open at 6 (≤ 2x), holds at 7 to 13 (0.952x to 10x)"
    )


@pytest.mark.parametrize(("middle", "word"), [(20, "holds"), (40, "fails")])
def test_the_saving_must_grow_at_each_stage(analyse, timed, middle, word):
    sets = [
        timed(name, [1.0], size=size, calls=made)
        for size, unpruned in ((4, 10), (12, middle), (20, 30))
        for name, made in (("deadend", 10), ("no-pruning", unpruned))
    ]
    ours = part(analyse(*sets), "saving-grows", "yeast")
    assert ours == f"{word} (1x at 4, {middle // 10}x at 12, 3x at 20)"


def test_claims_about_cfl_are_judged_without_its_leaf_check_too(analyse, timed):
    times = {"quicksi": 9.0, "graphql": 9.0, "cfl": 1.0, "cfl-no-leaf-check": 9.0}
    tables = analyse(*(timed(name, [time], size=40) for name, time in times.items()))
    assert claim(tables, "all-dnf").verdict == FAILS
    assert "baselines on yeast: holds (1.04 d)" in claim(tables, "all-dnf").without_leaf_check
    assert not claim(tables, "calls").without_leaf_check


def test_a_weighted_sample_can_prove_a_dnf_and_never_refute_it(analyse, timed):
    def sampled(seconds):
        times = [capped(0.001)] * 9900 + [capped(seconds)] * 100
        return dnf(analyse(timed("deadend", times, size=40, has_budget=True)))

    assert sampled(20.0).startswith("holds (est. ≥")
    assert sampled(1.0).startswith("open (est. ≥")


def test_estimates_are_checked_on_long_finished_queries(analyse, timed, tmp_path):
    guesses = [(0, 2e6, 5e5, 4e6, 1e-6), (1, 2e6, 1.5e6, 3e6), (2, 9e6, 8e6, 1e7)]
    analyse(timed("cfl", [1.0] * 4, calls=10**6, estimates=guesses))
    assert (
        "WARNING: cfl: calls of 3 queries 66% close, 33% in the interval; "
        "time of 1 query 100% close, 100% in the interval."
    ) in (tmp_path / "claims.md").read_text()


def test_a_run_ends_with_the_measured_saving_and_ranks_by_the_first_cap(analyse, timed):
    sets = [
        timed("deadend", [0.5, 90.0], size=18, calls=10, query_timeout=1),
        timed("no-pruning", [capped(1.0)] * 2, size=18, calls=500, query_timeout=1),
        timed("deadend", [0.5, capped(90.0)], size=20, query_timeout=1),
        timed("no-pruning", [capped(1.0)] * 2, size=20, query_timeout=1),
    ]
    lines = [" ".join(line.split()) for line in overview(analyse(*sets, budget=200)).splitlines()]
    assert lines[:3] == ["yeast: queries over 1 s", "deadend 2 of 4", "no-pruning 4 of 4"]
    assert lines[-2] == "yeast, walk, 18 vertices 20 ≥ 1,000 ≥ 50\N{MULTIPLICATION SIGN}"
