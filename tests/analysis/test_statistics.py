import numpy as np
import pytest

CAP = ("timeout", 10.0)


def test_a_finished_set_has_exact_statistics(analyse, timed):
    (row,) = analyse(timed("a", [float(n) for n in range(200, 0, -1)])).summary
    assert (row.outcome, row.lower_bounds, row.share_solved) == ("finished", "", 1)
    assert (row.mean_seconds, row.median_seconds, row.p99_seconds) == (100.5, 100, 198)
    assert (row.calls, row.restarts, row.set_seconds, row.futile_calls) == (2000, 400, 20100, None)
    assert (row.load_seconds, row.index_seconds, row.mean_seconds_min) == (0.5, 0.25, None)


@pytest.mark.parametrize(
    ("capped", "median_is_bound", "tail_is_bound"),
    [(1, False, False), (2, False, True), (50, False, True), (51, True, True)],
)
def test_a_quantile_is_a_bound_only_if_the_cap_reaches_it(
    analyse, timed, capped, median_is_bound, tail_is_bound
):
    (row,) = analyse(timed("a", [1.0] * (100 - capped) + [CAP] * capped)).summary
    assert row.outcome == "capped"
    assert row.mean_seconds == pytest.approx(1 + 9 * capped / 100)
    assert all(map(row.is_lower_bound, ["mean_seconds", "calls", "set_seconds", "restarts"]))
    assert row.is_lower_bound("median_seconds") == median_is_bound
    assert row.is_lower_bound("p99_seconds") == tail_is_bound


def test_an_early_error_is_unsolved_and_can_raise_the_median(analyse, timed):
    (row,) = analyse(timed("a", [("error", 0.1), 1.0, 2.0])).summary
    assert (row.outcome, row.solved, row.errors, row.timeouts) == ("errors", 2, 1, 0)
    assert row.median_seconds == 1
    assert row.is_lower_bound("median_seconds")


def test_a_dnf_set_averages_what_it_reached_and_has_not_solved_the_rest(analyse, timed):
    (row,) = analyse(timed("a", [1.0, 1.0, CAP], unreached=7)).summary
    assert (row.outcome, row.queries, row.reached, row.mean_seconds) == ("DNF", 10, 3, 4)
    assert (row.share_solved, row.calls) == (0.2, 30)


def test_totals_are_bounds_when_the_set_cap_falls_between_queries(analyse, timed):
    (row,) = analyse(timed("a", [1.0, 1.0], unreached=8)).summary
    assert row.lower_bounds == "calls,set_seconds,restarts"


def test_a_skipped_set_has_no_numbers(analyse, timed):
    tables = analyse(timed("a", [1.0]), timed("b", [], unreached=1), scatter=[["a", "b"]])
    row = tables.summary[1]
    assert (row.outcome, row.seeds, row.skipped_seeds) == ("skipped", 0, 1)
    assert {row.mean_seconds, row.share_solved, row.calls, row.solved} == {None}
    assert tables.speedups == tables.scatter == []


def test_seeds_pool_into_one_row_with_their_spread(analyse, timed):
    sets = timed("a", [1.0, 1.0]), timed("a", [3.0, 7.0], seed=2, calls=30)
    (row,) = analyse(*sets, timed("a", [], seed=3, unreached=2)).summary
    assert (row.mean_seconds, row.mean_seconds_min, row.mean_seconds_max) == (3, 1, 5)
    assert (row.calls, row.calls_min, row.calls_max) == (40, 20, 60)
    assert (row.outcome, row.seeds, row.skipped_seeds, row.queries) == ("DNF", 2, 1, 4)


@pytest.mark.parametrize(
    ("theirs", "ours", "bound"),
    [(10.0, 10.0, "exact"), (CAP, 10.0, "lower"), (10.0, CAP, "upper"), (CAP, CAP, "none")],
)
def test_a_speedup_says_which_way_it_is_bounded(analyse, timed, theirs, ours, bound):
    (row,) = analyse(timed("base", [12.0, theirs]), timed("a", [1.0, ours])).speedups
    assert (row.algorithm, row.baseline, row.speedup, row.bound) == ("a", "base", 2, bound)
    assert row.solved_speedup == (12 if ours == CAP else 2)


def test_a_speedup_pairs_the_queries_that_both_reached_seed_by_seed(analyse, timed):
    (row,) = analyse(
        timed("base", [4.0], unreached=1, calls=50),
        timed("a", [1.0, 500.0]),
        timed("base", [8.0, 8.0], seed=2, calls=50),
        timed("a", [1.0, 1.0], seed=2),
    ).speedups
    assert (row.queries, row.compared, row.call_ratio) == (4, 3, 5)
    assert (row.speedup_min, row.speedup, row.speedup_max) == (4, pytest.approx(20 / 3), 8)


def test_the_bootstrap_is_paired_seeded_and_as_wide_as_theory_says(analyse, timed):
    times = list(np.random.default_rng(1).uniform(1, 5, 400))
    sets = timed("base", times), timed("flat", [1.0] * 400), timed("half", [t / 2 for t in times])
    flat, half = analyse(*sets).speedups
    assert (half.interval_low, half.interval_high) == pytest.approx((2, 2))
    width = 2 * 1.96 * np.std(times) / 20
    assert flat.interval_high - flat.interval_low == pytest.approx(width, rel=0.12)
    assert analyse(*sets).speedups[0] == flat


def test_an_interval_allows_for_a_machine_that_was_slower_for_one_side(analyse, timed):
    steady, slow = [(n, 1 + n / 1e5) for n in range(0, 400, 20)], [(0, 1.7)]
    sets = timed("base", [1.7] * 400, paces=slow), timed("same", [1.0] * 400, paces=steady)
    (row,) = analyse(*sets).speedups
    assert row.interval_low < 1.01
    assert row.speedup == row.interval_high == pytest.approx(1.7)
    sets[0].paces = steady
    assert analyse(*sets).speedups[0].interval_low > 1.69


def test_an_ablation_is_the_variant_over_the_whole(analyse, timed):
    (row,) = analyse(timed("a", [1.0]), timed("off", [3.0]), ablations={"a": ["off"]}).ablation
    assert (row.algorithm, row.baseline, row.speedup, row.interval_low) == ("a", "off", 3, None)


def test_cactus_and_scatter_stay_small_and_keep_the_slowest_query(analyse, timed):
    times = [n / 1000 for n in range(1, 3000)]
    sets = timed("x", [*times, 900.0]), timed("y", [*times, CAP])
    tables = analyse(*sets, scatter=[["x", "y"]])
    curve = [point for point in tables.cactus if point.algorithm == "y"]
    assert len(curve) <= 40
    assert all(point.seconds == point.solved / 1000 for point in curve)
    assert (curve[-1].solved, curve[-1].queries) == (2999, 3000)
    assert len(tables.scatter) < 30
    assert sum(cell.queries for cell in tables.scatter) == 3000
    (cell,) = (cell for cell in tables.scatter if cell.unsolved != "neither")
    assert (cell.unsolved, cell.x_seconds, cell.y_seconds) == ("y", 1000, 10)
