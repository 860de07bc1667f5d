"""What the options of a grid are worth, on made-up rows whose true effects are known."""

import io
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text

from culdesac_bench.analysis.factors import Factors, interactions
from culdesac_bench.analysis.overview import overview
from culdesac_bench.figures import figure
from culdesac_bench.results import SetKey
from culdesac_bench.study.grids import combinations

OPTIONS = {"sieve": ["a", "b", "c"], "order": ["x", "y"], "prune": [False, True]}
MEMBERS = combinations("g", OPTIONS)
PAIR = combinations("g", {"prune": [False, True]})
OFF, ON = PAIR


def made_up(name, seconds, cap=np.inf, queries=None, dataset="d", calls=None, pace=np.nan):
    """A set whose queries would take `seconds`, and make a call a microsecond."""
    used = np.minimum(seconds, cap)
    calls = used * 1e6 if calls is None else calls
    timings = pd.DataFrame(
        {"seconds": used, "calls": calls, "candidates": np.nan, "solved": used == seconds}
    ).assign(pace=pace)
    record = SimpleNamespace(queries=queries or len(used))
    key = SetKey(dataset, "walk", 8, 1, name)
    return SimpleNamespace(key=key, timings=timings, result=SimpleNamespace(record=record))


def rows_of(members, *query_sets):
    factors = Factors("g", members)
    for sets in query_sets:
        factors.add(sets)
    return factors.rows()


def find(rows, value, baseline=None, **others):
    wanted = {"dataset": "", "measure": "seconds", "given_value": "", "value": value} | others
    found = (row for row in rows if vars(row).items() >= wanted.items())
    return next(row for row in found if baseline in (None, row.baseline))


def planted(random, queries, cap=np.inf, dataset="d"):
    """Sieve b doubles the time and c halves it. Pruning divides it by 9, under order y alone."""
    hardness, sets = random.lognormal(-7, 1, queries), []
    for name, own in MEMBERS.items():
        effect = {"a": 1, "b": 2, "c": 0.5}[own["sieve"]]
        effect /= 9 if own["prune"] and own["order"] == "y" else 1
        noise = random.lognormal(0, 0.3, queries)
        sets.append(made_up(name, hardness * effect * noise, cap, dataset=dataset))
    return sets


def test_planted_effects_and_their_interaction_are_recovered():
    random = np.random.RandomState(1)
    rows = rows_of(MEMBERS, planted(random, 1200), planted(random, 300, dataset="e"))
    for row, truth in [
        (find(rows, "b"), 2),
        (find(rows, "c", "b", measure="calls"), 0.25),
        (find(rows, "c", dataset="e", size=8), 0.5),
        (find(rows, "true"), 1 / 3),
        (find(rows, "true", given_value="x"), 1),
        (find(rows, "true", given_value="y"), 1 / 9),
    ]:
        assert (row.typical, row.total) == pytest.approx((truth, truth), rel=0.06)
        assert (row.bound, row.compared, row.unsolved) == ("exact", 1, 0)
    assert find(rows, "b").pairs == 1500 * 4
    assert find(rows, "c").best > 0.9 > 0.1 > find(rows, "a").best
    assert "candidates" not in {row.measure for row in rows}
    pooled = [row for row in rows if not row.dataset and row.measure == "seconds"]
    first, *others = interactions(pooled, "typical")
    assert (first.factor, first.given) == ("prune", "order")
    assert first.strength == pytest.approx(3**0.5, rel=0.03)
    assert [one.strength for one in others] == pytest.approx([1, 1], abs=0.03)


@pytest.mark.parametrize("cap", [np.inf, 0.002])
def test_the_intervals_cover_the_truth_when_the_effect_varies_with_the_query(cap):
    random, members = np.random.RandomState(2), combinations("g", {"a": [0, 1], "b": [0, 1]})

    def drawn(queries):
        hardness, effect = random.lognormal(-7, 1, queries), random.lognormal(-1, 0.5, queries)
        sets = [made_up(name, hardness * effect ** own["a"], cap) for name, own in members.items()]
        return find(rows_of(members, sets), "1", factor="a")

    truth, samples = drawn(100_000), [drawn(100) for _ in range(100)]
    assert 88 <= sum(one.typical_low < truth.typical < one.typical_high for one in samples) < 100
    assert 88 <= sum(one.total_low < truth.total < one.total_high for one in samples) < 100


def test_the_machines_drift_is_not_taken_for_an_effect_on_time():
    random, members = np.random.RandomState(5), combinations("g", {"a": [0, 1], "b": [*range(8)]})
    covered = 0
    for _ in range(20):
        paces = zip(members, random.lognormal(0, 0.1, 16), strict=True)
        sets = [made_up(name, [pace] * 5, calls=7, pace=pace) for name, pace in paces]
        rows = rows_of(members, sets)
        time, calls = (find(rows, "1", factor="a", measure=one) for one in ("seconds", "calls"))
        covered += time.typical_low < 1 < time.typical_high
        assert calls.typical_low == calls.total_high == 1
    assert covered >= 17


def test_a_few_hard_queries_move_the_total_and_not_the_typical_query():
    sets = [made_up(OFF, [1e-5] * 99 + [10.0]), made_up(ON, [2e-5] * 99 + [0.1])]
    row = find(rows_of(PAIR, sets), "true")
    assert (row.typical, row.total) == pytest.approx((1.9, 0.0102), rel=0.01)
    assert (row.wins, row.losses) == (0.01, 0.99)
    assert row.total_high == 2  # A set without that query


@pytest.mark.parametrize(
    ("off", "on", "total", "bound", "undecided"),
    [
        (([1, 99], 9), ([1, 4], 9), 0.5, "upper", 0),
        (([1, 4], 9), ([1, 99], 9), 2, "lower", 0),
        (([99, 1], 9), ([1, 99], 9), 1, "none", 0),
        (([1, 99], 9), ([1, 999], 9), 1, "none", 0.5),
        # A budget ran the query on under one value only. The other gains nothing by stopping early.
        (([1, 50], 90), ([1, 99], 2), 1, "none", 0.5),
        (([1, 99], 2), ([1, 99], 90), 1, "none", 0.5),
    ],
)
def test_a_capped_query_is_a_bound_and_never_a_win(off, on, total, bound, undecided):
    rows = rows_of(PAIR, [made_up(OFF, *off), made_up(ON, *on)])
    for measure in ("seconds", "calls"):
        row = find(rows, "true", measure=measure)
        assert (row.total, row.bound, row.undecided) == (total, bound, undecided)
        assert (row.baseline_unsolved, row.unsolved) == tuple(
            sum(seconds > cap for seconds in times) / 2 for times, cap in (off, on)
        )


def test_a_cap_shrinks_a_planted_effect_and_shows_in_the_share_unsolved():
    rows = rows_of(MEMBERS, planted(np.random.RandomState(3), 500, cap=0.002))
    a, b, c = (find(rows, value) for value in "abc")
    assert 0.5 < c.total < 1 < b.total < b.typical < 2
    assert 0 < c.unsolved < a.unsolved < b.unsolved
    assert b.bound == "none"


def test_unreached_queries_are_unsolved_and_leave_no_bound():
    sets = [made_up(OFF, [1.0] * 8), made_up(ON, [2.0, 2.0], queries=8)]
    row = find(rows_of(PAIR, sets), "true")
    assert (row.total_low, row.total, row.total_high) == (2, 2, 2)
    assert (row.pairs, row.compared, row.unsolved, row.bound) == (2, 0.25, 0.75, "none")
    row = find(rows_of(PAIR, [sets[0], made_up(ON, [], queries=8)]), "true")
    assert (row.typical, row.compared, row.unsolved) == (None, 0, 1)


def test_no_calls_count_as_one_and_a_crash_as_a_tie():
    off = made_up(OFF, [1.0, 1.0, 1.0], calls=[8, 0, 500])
    on = made_up(ON, [1.0, 1.0, 2.0], cap=1.5, calls=[0, 0, np.nan])
    row = find(rows_of(PAIR, [off, on]), "true", measure="calls")
    assert (row.typical, row.total, row.undecided) == (0.5, 0.125, pytest.approx(1 / 3, abs=1e-3))


def texts(page):
    page.savefig(io.BytesIO(), format="raw", dpi=30)
    return [" ".join(text.get_text().split()) for text in page.findobj(Text)]


def test_a_large_grid_gets_one_page_and_three_lines_elsewhere(analyse, timed, tmp_path):
    sets = planted(np.random.RandomState(4), 20)
    sets = [timed(one.key.algorithm, list(one.timings["seconds"])) for one in sets]
    tables = analyse(timed("rival", [1.0] * 20), *sets, grids={"g": OPTIONS}, paper=None)
    drawn = texts(figure(tmp_path, "factors"))
    assert {"sieve", "c", "true", "Time, total of a set", "prune, over false"} <= set(drawn)
    best = "g.sieve-c.order-y.prune-true"
    for name in ("median", "cactus"):
        lines = [text.get_text() for text in figure(tmp_path, name).legends[0].get_texts()]
        assert (len(lines), lines[0], lines[-1]) == (4, "rival", best)
    assert "Of the 12 members of g" in overview(tables)
    assert (len(tables.summary), tables.speedups) == (13, [])


def test_the_figure_survives_awkward_grids(analyse, timed, tmp_path):
    odd = {"$a_": ["$x", "-1"], "b": [1, 2]}
    first, second, *others = combinations("g", odd)
    analyse(
        timed(first, [("timeout", 4.0)], unreached=5, calls=None),
        timed(second, [0.0] * 6, calls=0),
        *(timed(name, [], unreached=6) for name in others),
        *(timed(name, [1.0] * 6, calls=None) for name in combinations("h", {"c": [1, 2]})),
        grids={"g": odd, "h": {"c": [1, 2]}},
    )
    assert {"$a_", "-1", "c", "100%"} <= set(texts(figure(tmp_path, "factors")))


def test_the_figure_keeps_within_one_column(analyse, timed, tmp_path):
    values = {"filter": ["label", "profile"], "order": ["input", "graphql"]}
    members = enumerate(combinations("stages", values), 1)
    sets = (timed(name, [n**2, 1.0], candidates=n) for n, name in members)
    analyse(*sets, grids={"stages": values}, style={"preset": "one-column"})
    page = figure(tmp_path, "factors")
    page.draw_without_rendering()
    inked = page.get_tightbbox()
    assert 0 <= inked.x0 < inked.x1 <= page.get_figwidth() == 3.33
    assert [axes.bbox.width > 0.6 * page.dpi for axes in page.axes] == [True] * 7
