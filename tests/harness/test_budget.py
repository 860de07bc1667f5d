"""A study's budget and its estimates. The plug-in takes a second for each query vertex."""

import io
import os
import random
import shutil
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import culdesac
from culdesac_baselines.estimation import Calls, Estimator
from culdesac_bench import load
from culdesac_bench.analysis import read_tables
from culdesac_bench.analysis.checks import describe_checks
from culdesac_bench.analysis.derive import derive_tables
from culdesac_bench.cli import main
from culdesac_bench.study import steps
from oracle import random_graph


@pytest.fixture
def pilot(lab):
    """The first pass takes 2 + 5 * 2.5 seconds, and finishes one query."""
    lab.study |= {"kinds": ["paths"], "query_timeout": 2.5}
    lab.study["algorithms"] = [lab.variant("slow", cost=1.0)]
    return lab


def outcome(lab, name="slow"):
    return [(row.solved, row.seconds) for row in lab.rows(f"paths-3-seed0/{name}")]


def spent(lab, name="slow"):
    return lab.result(f"paths-3-seed0/{name}").record.provenance["spent_seconds"]


def test_only_what_was_cut_short_runs_again(pilot):
    ran = pilot.run(budget=100)
    assert (ran[:6], sorted(ran[6:])) == ([2, 3, 4, 5, 6, 7], [3, 4, 5, 6, 7])
    assert outcome(pilot) == [(True, size) for size in range(2, 8)]
    assert spent(pilot) == pytest.approx(14.5 + 25)
    assert pilot.run(budget=1000) == []
    stored = load("results/tiny", everything=True).query("status == 'complete'")
    assert list(stored["seconds"] - stored["query"]) == [2] * 6


def test_more_budget_goes_on_from_there_and_none_shows_the_first_pass(pilot):
    first = [(True, 2), *[(False, 2.5)] * 5]
    assert pilot.run(budget=20) == [2, 3, 4, 5, 6, 7]
    assert outcome(pilot) == first
    assert sorted(pilot.run(budget=100)) == [3, 4, 5, 6, 7]
    assert pilot.run() == []
    assert outcome(pilot) == first
    assert pilot.run(budget=100) == []
    assert all(solved for solved, _ in outcome(pilot))


@pytest.mark.parametrize("budget", [70, 300, 1500])
def test_caps_grow_and_the_budget_holds(pilot, budget):
    pilot.variant("slow", cost=1000.0)
    pilot.run(budget=budget + 10)
    assert 0.9 * budget < spent(pilot) <= budget + 10
    assert {solved for solved, _ in outcome(pilot)} == {False}
    assert min(seconds for _, seconds in outcome(pilot)) >= 10


@pytest.mark.parametrize("weight", [0, 1, 3])
def test_sets_get_equal_seconds_times_their_weight(pilot, weight):
    pilot.study["algorithms"] = [pilot.variant("slow", cost=1e4), pilot.variant("other", cost=2e4)]
    pilot.run(budget=2000, exceptions=[{"algorithms": ["other"], "budget_weight": weight}])
    assert spent(pilot, "other") - 15 == pytest.approx(weight * (spent(pilot) - 15), 0.05)
    assert 1800 < spent(pilot) + spent(pilot, "other") <= 2000


@pytest.mark.parametrize(("budget", "reached"), [(400, 3), (700, 6)])
def test_a_least_cap_comes_first_and_within_the_budget(pilot, budget, reached):
    pilot.study["algorithms"] = [pilot.variant("slow", cost=1e4), pilot.variant("other", cost=2e4)]
    pilot.run(budget=budget, exceptions=[{"algorithms": ["other"], "least_cap": 100}])
    assert [seconds for _, seconds in outcome(pilot, "other")].count(100) == reached
    assert spent(pilot) + spent(pilot, "other") <= budget


def test_what_a_set_saves_by_finishing_goes_to_the_others(pilot):
    pilot.study["algorithms"].append(pilot.variant("endless", cost=1e4))
    pilot.run(budget=2000)
    assert all(solved for solved, _ in outcome(pilot))
    assert spent(pilot, "endless") > 1800


def test_asking_for_outputs_or_a_paper_changes_no_measurement(pilot):
    pilot.study["algorithms"] = [pilot.variant("slow", cost=1e3), pilot.variant("other", cost=1.0)]
    settings = [{"outputs": [], "paper": None}, {"outputs": ["claims"], "paper": "arai2020"}]
    pilot.run(budget=500, **settings[0])
    first = outcome(pilot), outcome(pilot, "other")
    assert pilot.run(budget=500, **settings[1]) == []
    shutil.rmtree("results")
    pilot.run(budget=500, **settings[1])
    for rows, before in zip((outcome(pilot), outcome(pilot, "other")), first, strict=True):
        assert np.array(rows) == pytest.approx(np.array(before), 0.01)


def test_a_sample_goes_on_and_stands_for_the_whole_set(lab):
    """All 200 queries take 300 s, and the budget pays for 20 of them to run for about 20."""
    lab.study |= {"queries": 200, "query_timeout": 0.5, "budget": 600, "outputs": []}
    lab.study["algorithms"] = [lab.variant("slow", cost=100.0)]
    lab.snakemake(whole=True)
    (total,) = read_tables("results/tiny").totals
    rows = load("results/tiny")
    ran_on = list(rows["query"][rows["seconds"] > 0.9 * total.weighted_cap])
    assert 20 <= len(ran_on) <= 21
    assert max(ran_on) > 100 > min(ran_on)
    assert total.seconds < 600 < 200 * 10 < 200 * total.weighted_cap
    assert total.weighted_seconds == pytest.approx(200 * total.weighted_cap)
    assert total.estimated_seconds is None


def test_an_outside_program_gets_a_budget_too(lab):
    Path("slow.py").write_text("print('found 12 in 1000')")
    words = [sys.executable, "slow.py", "{data}", "{query}"]
    lab.config["commands"] = {
        "slow": {"command": words, "count": r"found (\d+)", "seconds": r"in (\d+)"}
    }
    lab.study |= {"kinds": ["paths"], "algorithms": ["slow"], "query_timeout": 100}
    lab.run(budget=1e5)
    assert outcome(lab) == [(True, 1000)] * 6


def test_a_rung_that_changes_nothing_is_not_tried_again(pilot, monkeypatch):
    monkeypatch.setattr("culdesac_bench.study.spending.run_jobs", lambda plan, jobs: None)
    assert pilot.run(budget=100) == [2, 3, 4, 5, 6, 7]
    assert Path("results/tiny/logs/budget.log").read_text().count("in all") == 1


def test_what_a_killed_rung_measured_is_kept_and_charged(pilot):
    pilot.variant("slow", cost=1000.0)
    *first_pass, spend, _ = pilot.steps(budget=100)
    for step in first_pass:
        assert steps.main(*step) == 0
    tables = {path: path.read_bytes() for path in Path("results/tiny/sets").rglob("*.*")}
    assert steps.main(*spend) == 0
    charged, calls = spent(pilot), pilot.calls()
    for path, content in tables.items():  # as if the kill had come before they were written
        path.write_bytes(content)
        os.utime(path, (0, 0))
    assert spent(pilot) < charged
    assert steps.main(*spend[:-1], "1") == 0
    assert (spent(pilot), pilot.calls()) == (charged, calls)
    assert Path("results/tiny/logs/budget.log").read_text().count("in all") == 1


def test_a_failed_query_gets_no_more_time(pilot):
    pilot.variant("slow", cost=1.0, fault="exception", victim=4)
    assert pilot.run(budget=1000).count(4) == 1


@pytest.fixture
def hard(lab):
    """Every query has trillions of embeddings, and there is no limit."""
    culdesac.write_graph(random_graph(random.Random(1), 200, 0.3, 1), "dense.graph")
    lab.config["graphs"]["dense"] = "dense.graph"
    lab.study |= {"datasets": ["dense"], "sizes": [3, 10], "queries": 2, "limit": None}
    lab.study |= {"algorithms": ["quicksi", "deadend"], "query_timeout": 0.2, "estimates": True}
    return lab


def test_the_workflow_keeps_estimates_apart_from_measurements(hard):
    hard.study |= {"budget": 1, "outputs": ["runtime"]}
    output = hard.snakemake(whole=True)
    assert "quicksi: calls of 2 queries 100% close" in output
    assert "of the budget of 1 s" in output
    rows = load("results/tiny").query("size == 10").set_index("algorithm")
    assert (rows.loc["quicksi", "estimated_calls_low"] > 1e12).all()
    assert rows.loc["deadend", "estimated_calls"].isna().all()
    assert (rows["calls"] < 1e10).all()
    total = read_tables("results/tiny").totals[2]
    assert (total.algorithm, total.left) == ("quicksi", 2)
    assert total.seconds < 10 < 1000 < total.estimated_seconds_low < total.estimated_seconds
    assert "Nothing to be done" in hard.snakemake(whole=True)


def test_no_estimate_is_made_twice(hard):
    hard.run()
    before = {path: path.read_bytes() for path in Path("results").rglob("*.journal")}
    assert sum(b'"estimates"' in content for content in before.values()) == 2
    hard.run(budget=1e-6)
    assert before == {path: path.read_bytes() for path in before}


@pytest.mark.parametrize("second", [1e13, 4e3])
def test_a_refuted_estimate_is_drawn_again_and_counts_as_a_miss(hard, monkeypatch, second):
    efforts = []

    def too_low(self, query, limit, effort, seed):
        efforts.append(effort)
        return Calls(*np.multiply([1, 0.5, 2], second if effort else 3e3))

    monkeypatch.setattr(Estimator, "estimate", too_low)
    hard.study |= {"sizes": [10], "algorithms": ["quicksi"], "query_timeout": 0.1}
    hard.run()
    hard.run(budget=1e-6)
    assert efforts == [0, 0, 3, 3]
    result, rows = hard.result("walk-10-seed1/quicksi", "dense"), load("results/tiny")
    (total,) = derive_tables("tiny", hard.plan().study.config, [result]).totals
    assert (total.refuted, total.calls_checked, total.calls_inside) == (2, 2, 0)
    assert "2 of all 2 were refuted" in describe_checks([total])[1]
    assert (rows["estimated_calls_high"] > rows["calls"]).all()
    assert total.estimated_calls_high == (4e13 if second == 1e13 else None)
    assert total.estimated_calls_low >= total.calls


def estimated(capsys, *words):
    assert main(["estimate", *words]) == 0
    return pd.read_csv(io.StringIO(capsys.readouterr().out), sep="\t")


def test_the_command_measures_what_it_can(lab, capsys):
    words = "ring.graph", "paths.graph", "--algorithm", "no-pruning", "--limit", "5"
    measured = estimated(capsys, *words, "--probe", "60")
    sampled = estimated(capsys, *words, "--probe", "0")
    assert list(measured.columns[:4]) == ["query", "calls", "low", "high"]
    assert (set(measured["basis"]), set(sampled["basis"])) == ({"measured"}, {"estimated"})
    assert measured.iloc[:, :4].equals(sampled.iloc[:, :4])
    assert sampled["seconds"].isna().all()


@pytest.mark.parametrize("algorithm", ["quicksi", "cfl"])
def test_the_command_gives_time_from_the_measured_rate(hard, capsys, algorithm):
    culdesac.write_graph(culdesac.Graph([(a, a + 1) for a in range(7)]), "path.edges")
    (row,) = estimated(capsys, "dense.graph", "path.edges", "--algorithm", algorithm).itertuples()
    assert row.basis == "estimated"
    assert 1e12 < row.low <= row.calls <= row.high
    assert 1000 < row.seconds_low < row.seconds < row.seconds_high


def test_the_command_refuses_an_algorithm_that_learns(lab, capsys):
    assert main(["estimate", "ring.graph", "paths.graph", "--algorithm=daf"]) == 2
    assert (
        "those of quicksi, graphql, ri, cfl, vf2pp, ceci, no-pruning can" in capsys.readouterr().err
    )
