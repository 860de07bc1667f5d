"""Threads as a swept parameter, and how any such parameter reaches the tables and the figures."""

import math
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from culdesac import InputError
from culdesac.cli import main
from culdesac_bench import load
from culdesac_bench.analysis import read_tables
from culdesac_bench.analysis.checks import describe_clocks
from culdesac_bench.analysis.derive import derive_tables, write_outputs
from culdesac_bench.figures import figure
from culdesac_bench.figures.sweeps import _places
from culdesac_bench.results import Record, Settings
from culdesac_bench.runner.workload import load as load_workload
from culdesac_bench.study import measuring, read_study, steps

# It reports 12 seconds over its threads, and has every embedding of a path in the ring.
WORDS = ["sh", "-c", "echo 12 in $((12 / $0))", "{threads}", "{data}", "{query}"]
MINE = {"command": WORDS, "count": r"(\d+) in", "seconds": r"in (\d+)"}


@pytest.fixture
def mine(lab, monkeypatch):
    monkeypatch.setattr(measuring, "available_cores", lambda: 4)
    lab.config["commands"] = {"mine": MINE}
    lab.study |= {"kinds": ["paths"], "queries": 1, "algorithms": ["mine", "scripted"]}


def test_threads_multiply_the_algorithms_that_have_them(lab, mine):
    lab.config["grids"] = {"g": {"algorithm": "culdesac", "options": {"seed": [5]}}}
    plan = lab.plan(
        algorithms=["mine", "daf", "g", "culdesac"],
        threads="1,4",
        exceptions=[{"algorithms": ["g", "mine.threads-4"], "tries": 2}],
        analysis={
            "baseline": "culdesac",
            "scatter": [["mine", "daf"]],
            "ablations": {"mine": ["g"]},
        },
    )
    jobs = {key.algorithm: job for key, job in plan.jobs.items()}
    assert {name: (job.settings.threads, job.settings.tries) for name, job in jobs.items()} == {
        "mine.threads-1": (1, 1),
        "mine.threads-4": (4, 2),
        "daf": (1, 1),
        "g.seed-5.threads-1": (1, 2),
        "g.seed-5.threads-4": (4, 2),
        "culdesac.threads-1": (1, 1),
        "culdesac.threads-4": (4, 1),
    }
    assert plan.study.analysis == {
        "baseline": "culdesac.threads-1",
        "scatter": [["mine.threads-1", "daf"], ["mine.threads-4", "daf"]],
        "ablations": {f"mine.threads-{n}": [f"g.seed-5.threads-{n}"] for n in (1, 4)},
    }
    (plain,) = lab.plan(algorithms=["culdesac"]).jobs.values()
    assert jobs["culdesac.threads-1"].digest == plain.digest != jobs["culdesac.threads-4"].digest
    assert replace(plan, timed=tuple(plan.jobs)).threads("turns", "ring/paths-3-seed0") == 4


def test_a_built_in_search_is_passed_its_threads(lab, mine):
    (job,) = lab.plan(algorithms=["culdesac.threads-3"]).jobs.values()
    workload = load_workload(job).under(job.settings)
    assert workload._matcher(workload.data[0])[1].keywords == {"threads": 3}
    assert workload.prepare()(0).embeddings == 12


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"threads": 2, "algorithms": ["daf"]}, "none of the algorithms lets the study set them"),
        ({"algorithms": ["daf.threads-2"]}, "the threads of daf cannot be set"),
        ({"threads": [0]}, "threads.0: 0 is less than"),
        ({"threads": [1, 2], "outputs": ["runtime.by.thread"]}, "mean 'runtime.by.threads'"),
        ({"algorithms": ["mine", "daf"], "outputs": ["metrics.cals"]}, "metric 'cals' .*'calls'"),
    ],
)
def test_mistakes_stop_the_plan(lab, mine, change, message):
    with pytest.raises(InputError, match=message):
        lab.plan(**change)


def test_a_plug_in_may_report_any_metric(lab, mine):
    assert "metrics.cals" in lab.plan(outputs=["metrics.cals"]).study.config["outputs"]


def test_threads_that_would_share_a_core_are_not_timed(lab, mine, capsys):
    todo = lab.steps(threads=[8], algorithms=["mine"])
    assert [steps.main(*next(todo)) for _ in range(2)] == [0, 2]
    assert "mine.threads-8 needs 8 cores, and this job has 4" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("threads", "reported", "advice"),
    [(4, 10, None), (2, 10, "several cores at once"), (4, 38, "report wall time")],
)
def test_threads_are_judged_by_the_wall_clock(threads, reported, advice):
    clocks = {"queries": 1, "reported": reported, "cpu": 38, "wall": 10, "above_cpu": 0}
    settings = Settings("mine", {"threads": threads})
    record = Record(None, "finished", settings, False, 1, 0, 0, 0, "", {"clocks": clocks})
    assert [advice in line for line in describe_clocks([record])] == [True] * bool(advice)


@pytest.mark.parametrize(
    ("levels", "shares"),
    [
        ([1, 2, 3, 5], [0, 25, 50, 100]),
        ([10, 100, 1000, math.inf], [0, 33, 67, 100]),
        (["b", "a", "c"], [0, 50, 100]),
    ],
)
def test_an_axis_has_the_scale_that_spreads_its_values(levels, shares):
    assert [round(place / 10_000) for place in _places(levels).values()] == shares


def marked(page):
    """The values under the markers of the first panel, by whether those are filled."""
    found = {True: [], False: []}
    for line in page.axes[0].lines:
        if line.get_marker() in [*"os^vD<>pPX"] and line.get_clip_on():
            values = [float(value) for value in line.get_ydata() if not math.isnan(value)]
            found[line.get_markerfacecolor() != "white"] += values
    return sorted(found[True]), sorted(found[False])


def test_a_line_for_each_algorithm_in_which_a_capped_set_is_no_measurement(lab, mine):
    lab.run(threads=[1, 2, 4], query_timeout=8, outputs=["scaling.by.threads"])
    study = read_study(Path("results/tiny/study.json"))
    tables = derive_tables(study.name, study.config, (result for _, result in study.results()))
    write_outputs(tables, study.folder)
    page = figure(study.folder, "runtime.by.threads")
    assert [label.get_text() for label in page.axes[0].get_xticklabels()] == ["1", "2", "4"]
    assert [text.get_text() for text in page.legends[0].texts] == ["mine", "scripted"]
    assert marked(page) == ([0.002, 0.002, 0.002, 3, 6], [8])
    assert marked(figure(study.folder, "scaling.by.threads")) == ([], [1, 8 / 6, 8 / 3])


def test_a_sweep_runs_from_its_config_to_an_import(lab):
    lab.config["graphs"] |= {
        "tree": {"generator": "networkx.path_graph", "options": {"n": [6]}},
        "moved": {"source": "tree", "shuffle": 1},
    }
    lab.config["grids"] = {"g": {"algorithm": "culdesac", "options": {"seed": [1]}}}
    lab.study |= {"datasets": ["moved"], "queries": 1, "algorithms": ["g"], "limit": [2, None]}
    lab.study["outputs"] = ["sweeps", "solved.by.limit"]
    assert "WARNING: moved-synthetic is a made-up graph." in lab.snakemake(whole=True)
    assert main(["export", "results/tiny", "tiny.zip"]) == 0
    assert main(["import", "tiny.zip", "theirs"]) == 0
    rows = load("results/tiny")
    assert rows.iloc[:, 5:10].to_dict("list") == {
        "n": [6, 6],
        "limit": [2, math.inf],
        "swept_seed": [1, 1],
        "query": [0, 0],
        "embeddings": [2, 8],
    }
    pd.testing.assert_frame_equal(load("tiny.zip"), rows)
    assert list(load("theirs", everything=True)["n"]) == [6, 6]
    tables = read_tables("theirs")
    assert [row["limit"] for row in tables.added["sweeps"]] == [2, math.inf]
    assert [row.synthetic for row in tables.summary] == [True, True]
    assert Path("theirs/figures/solved.by.limit.png").exists()
