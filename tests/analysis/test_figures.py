import io
import math
from itertools import pairwise

import pytest
from matplotlib.text import Text

from culdesac import InputError
from culdesac_bench.analysis.outputs import GENERAL
from culdesac_bench.figures import figure
from culdesac_bench.figures.style import looks

CAP = ("timeout", 4.0)
ODD_NAME = r"_a<b>&$\nope$"


def legend(page):
    return [text.get_text() for one in page.legends for text in one.get_texts()]


def marked(page, marker, *, hollow=False):
    """The sizes in the first panel that have `marker`."""
    return [
        size
        for line in page.axes[0].lines
        if line.get_marker() == marker and (line.get_markerfacecolor() == "white") == hollow
        for size, value in line.get_xydata()
        if size > 0 and not math.isnan(value)
    ]


def test_only_finished_values_get_filled_markers(analyse, timed, tmp_path):
    analyse(
        timed("deadend", [1.0, 1.0, 1.0], size=4),
        timed("deadend", [1.0, 1.0, CAP], size=6),
        timed("deadend", [1.0, CAP], size=8, unreached=1),
        timed("deadend", [], size=10, unreached=3),
    )
    runtime, median = figure(tmp_path, "runtime"), figure(tmp_path, "median")
    assert runtime.axes[0].get_yscale() == "log"
    assert (marked(runtime, "s"), marked(runtime, "s", hollow=True)) == ([4], [6, 8])
    assert (marked(median, "s"), marked(median, "s", hollow=True)) == ([4, 6], [8])
    assert (marked(runtime, "x"), marked(runtime, ".")) == ([8], [10])
    explained = [label.split(":")[0] for label in legend(runtime)]
    assert explained == [
        "deadend",
        "lower bound",
        "one day for 10,000 queries",
        "DNF at the set cap",
        "skipped",
    ]


def test_many_algorithms_side_by_side_stay_inside_the_panel(analyse, timed, tmp_path):
    analyse(*(timed(name, [1.0], size=size) for name in "abcdefgh" for size in (4, 14)))
    axes = figure(tmp_path, "median").axes[0]
    places = {size for line in axes.lines for size in line.get_xdata()}
    low, high = axes.get_xlim()
    assert len(places) == 16
    assert low < min(places) < max(places) < high


def test_each_kind_of_point_has_its_line_and_none_joins_an_estimate_to_a_bound(
    analyse, timed, tmp_path
):
    guess = {"times": [CAP], "estimates": [(0, 1e9, 5e8, 2e9, 1e-6)]}
    sets = [{"times": [1.0]}, {"times": [2.0]}, guess, guess, {"times": [CAP]}, {"times": [3.0]}]
    analyse(*(timed("cfl", size=size, **one) for size, one in enumerate(sets, 1)), paper=None)
    page = figure(tmp_path, "runtime")
    joined = {
        (*first, *second): "pale" if line.get_alpha() else line.get_linestyle()
        for line in page.axes[0].lines
        if line.get_linestyle() != "None"
        for first, second in pairwise(line.get_xydata().round(2).tolist())
        if not math.isnan(first[1] + second[1])
    }
    bars = {(size, 250, size, 4000): "-" for size in (3, 4)}
    guessed = {(2, 2, 3, 1000): "--", (3, 1000, 4, 1000): "--"}
    assert joined == {(1, 1, 2, 2): "-", (5, 4, 6, 3): "pale"} | guessed | bars
    assert (marked(page, "p"), marked(page, "p", hollow=True)) == ([1, 2, 6], [3, 4, 5])


def test_the_cactus_gives_the_slowest_hundredth_half_of_its_width(analyse, timed, tmp_path):
    analyse(timed("a", [0.001] * 9900 + [1.0] * 100))
    axes = figure(tmp_path, "cactus").axes[0]
    first_slow = next(point for point in axes.lines[0].get_xydata() if point[1] == 1)
    assert (axes.transData - axes.transAxes).transform(first_slow)[0] < 0.5


@pytest.mark.parametrize("budget", [None, 60])
def test_under_a_budget_the_cactus_goes_on_from_the_first_cap_as_an_estimate(
    analyse, timed, tmp_path, budget
):
    """Ten of a hundred slow queries ran on, and five of those finished."""
    times = [1e-4] * 900 + [("timeout", 0.001)] * 90 + [1.0] * 5 + [CAP] * 5
    analyse(timed("a", times, query_timeout=0.001, has_budget=budget), budget=budget, also=["tail"])
    measured, *estimated = figure(tmp_path, "cactus").axes[0].lines
    assert tuple(measured.get_xydata()[-1]) == ((0.1, 0.001) if budget else (0.095, 1))
    assert [tuple(line.get_xydata()[-1]) for line in estimated] == [(0.05, 4)] * bool(budget)


def test_the_papers_figures_end_at_a_day_and_mark_what_lies_beyond(analyse, timed, tmp_path):
    ages = {"times": [CAP], "estimates": [(0, 1e15, 5e14, 2e15, 1e-6)]}
    sets = [{"times": [0.01]}, {"times": [("timeout", 0.1)]}, {"times": [9.0]}, ages]
    names = "deadend", "no-pruning"
    analyse(
        *(timed(name, size=size, **one) for size, one in enumerate(sets, 1) for name in names),
        also=["extrapolations"],
    )
    page = figure(tmp_path, "runtime")
    top = page.axes[0].get_ylim()[1]
    assert 8.64 < top < 11
    assert (marked(page, "X"), marked(page, "X", hollow=True)) == ([3], [4])
    assert (marked(page, "s"), marked(page, "s", hollow=True)) == ([1], [2])
    (band,) = (line for line in page.axes[0].lines if line.get_alpha())
    assert band.get_xydata().tolist() == [[2, 0.1], [2, top]]
    assert figure(tmp_path, "recursions").axes[0].get_ylim()[1] < 1e3
    assert figure(tmp_path, "extrapolations").axes[0].get_ylim()[1] > 2e9


@pytest.mark.parametrize(
    ("names", "runtime", "recursions"),
    [
        (
            ["culdesac", "deadend", "no-pruning", "cfl"],
            ["deadend", "cfl"],
            ["deadend", "no-pruning"],
        ),
        (["culdesac", "daf"], ["culdesac", "daf"], ["culdesac", "daf"]),
        (["mine", "deadend", "daf"], ["mine", "deadend", "daf"], ["mine", "deadend", "daf"]),
    ],
)
def test_the_papers_figures_keep_to_its_algorithms_unless_the_study_has_its_own(
    analyse, timed, tmp_path, names, runtime, recursions
):
    analyse(*(timed(name, [1e-4]) for name in names))
    assert legend(figure(tmp_path, "runtime")) == runtime
    assert legend(figure(tmp_path, "recursions")) == recursions
    assert legend(figure(tmp_path, "algorithms")) == names


def test_a_papers_line_does_not_stretch_an_axis(analyse, timed, tmp_path):
    analyse(timed("deadend", [0.05]), timed("deadend", [5.0], dataset="human"))
    page = figure(tmp_path, "runtime")
    assert "one day for 10,000 queries" in legend(page)
    assert min(axes.get_ylim()[1] for axes in page.axes) < 0.2


def test_a_graph_that_lacks_a_kind_leaves_no_empty_panel(analyse, timed, tmp_path):
    places = [("yeast", "walk"), ("yeast", "dense"), ("human", "sparse")]
    analyse(*(timed("a", [1.0], dataset=dataset, kind=kind) for dataset, kind in places))
    for name in ("median", "cactus"):
        titles = [axes.get_title() for axes in figure(tmp_path, name).axes]
        assert sorted(titles) == sorted(map(", ".join, places))


def test_without_a_paper_every_figure_has_every_algorithm_and_no_line(analyse, timed, tmp_path):
    names = ["mine", "deadend", "cfl"]
    tables = analyse(*(timed(name, [1.0]) for name in names), paper=None)
    assert legend(figure(tmp_path, "runtime")) == legend(figure(tmp_path, "recursions")) == names
    assert {row.baseline for row in tables.speedups} == {"mine"}
    assert not tables.claims


def test_a_weighted_total_is_drawn_as_an_estimated_bound(analyse, timed, tmp_path):
    analyse(timed("deadend", [("timeout", 0.001)] * 90 + [CAP] * 10, has_budget=True))
    page = figure(tmp_path, "runtime")
    assert "lower bound, estimated from a sample" in legend(page)
    squares = [line for line in page.axes[0].lines if line.get_marker() == "s"]
    (drawn,) = (line for line in squares if not math.isnan(line.get_ydata()[0]))
    assert (drawn.get_ydata()[0], drawn.get_fillstyle()) == (pytest.approx(4), "bottom")


@pytest.mark.parametrize("name", [n for n in GENERAL if GENERAL[n].figure and n != "factors"])
def test_every_figure_survives_an_awkward_study(analyse, timed, tmp_path, name):
    stand_in = {"dataset": "yeast-synthetic", "calls": None}
    own = {"dataset": "own", "kind": "ready-made", "calls": 0}
    analyse(
        timed(ODD_NAME, [CAP], unreached=5, **stand_in),
        timed("b", [], unreached=6, **stand_in),
        *(timed(one, [0.0], seed=seed, **own) for one in (ODD_NAME, "b") for seed in (1, 2)),
        scatter=[[ODD_NAME, "b"]],
        ablations={"b": [ODD_NAME]},
        also=["profile", "tail", "metrics", "phases", "throughput"],
    )
    page = figure(tmp_path, name)
    page.savefig(io.BytesIO(), format="raw", dpi=30)
    texts = [text.get_text() for text in page.findobj(Text)]
    assert any(ODD_NAME in text for text in texts)
    assert any(text.endswith("yeast-synthetic, walk") for text in texts)


def test_an_algorithm_keeps_its_look_and_shares_it_with_none():
    assert looks(["mine"])["mine"] == looks(["cfl", "mine"])["mine"]
    assert looks(["mine", "deadend"])["mine"] != looks(["mine"])["mine"]  # a square, nearly as red
    assert len(set(looks(["cfl", *(f"variant-{n}" for n in range(90))]).values())) == 91


def test_a_few_algorithms_share_neither_a_colour_nor_a_marker():
    groups = [["culdesac", "daf", *(f"{name}{n}" for name in "abcd")] for n in range(50)]
    built_in = "culdesac deadend no-pruning naive composed quicksi graphql cfl daf ceci ri vf2pp"
    for names in [*groups, built_in.split()]:
        colours, markers = zip(*looks(names).values(), strict=True)
        assert len(set(colours)) == len(set(markers)) == len(names)


def test_a_figure_that_the_study_lacks_is_refused(analyse, timed, tmp_path):
    analyse(timed("a", [1.0]))
    with pytest.raises(InputError, match="no figure 'scatter'; this study has runtime, "):
        figure(tmp_path, "scatter")
