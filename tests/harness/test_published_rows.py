"""Publishing a study's slow queries, and continuing from them on another machine."""

import lzma
import random
import shutil
from pathlib import Path

import pandas as pd
import pytest

import culdesac
from culdesac import InputError
from culdesac_bench import load
from culdesac_bench.analysis.derive import derive_tables
from culdesac_bench.results.slow import read_slow_sets
from culdesac_bench.study.continuing import publish_rows
from oracle import random_graph

PUBLISHED = Path("published")
PLUG_IN = """
import os
from pathlib import Path
from culdesac import Algorithm, Outcome

class Timed:
    def __init__(self, data):
        pass

    def run(self, query, *, limit=None, timeout=None, sink=None):
        edges = len(query.edges)
        seconds = {4: 0.8, 5: 0.9, 6: 8}.get(edges, 1e4) * float(os.environ.get("SLOWER", 1))
        if sink is None:
            with Path("calls.log").open("a") as log:
                print(edges, os.getpid(), file=log)
        calls = edges * int(os.environ.get("CALLS", 1))
        if seconds > timeout:
            return Outcome(0, "timeout", timeout, calls=round(timeout))
        return Outcome(0, "complete", seconds, calls=calls)

SCRIPTED = Algorithm("scripted", Timed)
"""


@pytest.fixture
def first(lab):
    """Queries of 4 and 5 edges are quick, those of 6 take 8 s, and the rest hours."""
    lab.plugin.write_text(PLUG_IN)
    culdesac.write_graph(random_graph(random.Random(1), 30, 0.25, 1), "dense.graph")
    lab.config["graphs"]["dense"] = "dense.graph"
    lab.study |= {"datasets": ["dense"], "kinds": ["induced"], "sizes": [5], "queries": 40}
    lab.study |= {"query_timeout": 1, "budget": 1000, "continue_from": str(PUBLISHED)}
    lab.edges = lab.run()[:40]
    assert {4, 5, 6, 7} <= {*lab.edges}
    lab.quick = [edges for edges in lab.edges if edges < 6]
    publish_rows(Path("results/tiny"), PUBLISHED)
    lab.before = load("results/tiny")
    shutil.rmtree("results")
    return lab


def result(lab):
    return lab.result("induced-5-seed1/scripted", "dense")


def files():
    return {path: path.read_bytes() for path in PUBLISHED.rglob("*.*")}


def test_the_slow_queries_have_rows_and_the_rest_a_sum(first):
    rows, slow = load(PUBLISHED), first.before.query("seconds > 1").reset_index(drop=True)
    pd.testing.assert_frame_equal(rows, slow, atol=1e-6)
    assert set(rows["status"]) == {"complete", "timeout"}
    (one,) = read_slow_sets(PUBLISHED).values()
    assert (one.quick_queries, one.quick_calls) == (len(first.quick), sum(first.quick))
    assert one.quick_seconds + rows["seconds"].sum() == pytest.approx(first.before["seconds"].sum())
    runs = load(PUBLISHED, everything=True)
    assert (runs["seconds"] == 1).sum() == len(rows) < len(runs)
    table = pd.read_csv(PUBLISHED / "rows/scripted.tsv.xz", sep="\t")
    assert list(table["seconds"]) == list(runs["seconds"])


def test_another_machine_times_only_the_quick_queries_and_publishes_the_same(first):
    before = files()
    assert first.run() == first.quick
    assert "published are not run again" in first.forecast
    pd.testing.assert_frame_equal(load("results/tiny"), first.before, atol=1e-6)
    publish_rows(Path("results/tiny"), PUBLISHED)
    assert files() == before


def test_more_budget_goes_to_what_is_left_and_reaches_those_who_had_continued(first):
    first.run()
    Path("results").rename("earlier")
    assert set(first.run(budget=1e6)[len(first.quick) :]) == {*first.edges} - {4, 5, 6}
    publish_rows(Path("results/tiny"), PUBLISHED)
    assert set(load(PUBLISHED)["status"]) == {"complete"}
    shutil.rmtree("results")
    Path("earlier").rename("results")
    publish_rows(Path("results/tiny"), PUBLISHED)
    assert set(load(PUBLISHED)["status"]) == {"complete"}
    assert first.run(budget=1e6) == []
    assert all(row.solved for row in result(first).rows)


def test_changed_code_inherits_only_if_it_makes_the_same_calls(first, monkeypatch, capfd):
    first.plugin.write_text(PLUG_IN + "# another comment\n")
    assert first.run() == first.quick
    assert "other code that makes the same calls" in first.warnings()
    shutil.rmtree("results")
    monkeypatch.setenv("CALLS", "2")
    assert first.run().count(6) >= 2 * first.edges.count(6)
    assert "does not make the published calls" in capfd.readouterr().err
    publish_rows(Path("results/tiny"), PUBLISHED)
    assert set(load(PUBLISHED).query("status == 'complete'")["calls"]) == {12}


@pytest.mark.parametrize("change", [{"round": 2}, {"limit": 5}, {"continue_from": None}])
def test_another_measurement_inherits_nothing(first, change):
    assert first.run(**change)[:40] == first.edges


def test_a_slower_machine_finishes_the_quick_queries_and_they_join_no_sample(first, monkeypatch):
    monkeypatch.setenv("SLOWER", "1.2")
    assert first.run(budget=1) == first.quick
    record = result(first).record
    assert record.late == [number for number, edges in enumerate(first.edges) if edges == 5]
    assert len(record.caps) == (first.before["status"] == "timeout").sum()
    study = first.plan(budget=1).study
    (total,) = derive_tables("tiny", study.config, [result(first)]).totals
    assert total.left == len(record.caps)


def test_a_shorter_run_leaves_the_published_set_alone(first):
    before = files()
    first.run(queries=10)
    publish_rows(Path("results/tiny"), PUBLISHED)
    assert files() == before


@pytest.mark.parametrize("damage", ["cut", "fewer", "more", "newer"])
def test_damaged_or_newer_rows_are_refused(first, damage):
    table, index = PUBLISHED / "rows/scripted.tsv.xz", PUBLISHED / "rows/sets.json"
    lines = lzma.decompress(table.read_bytes()).splitlines(keepends=True)
    if damage == "newer":
        index.write_text(index.read_text().replace('"format_version": 1', '"format_version": 9'))
    elif damage == "cut":
        table.write_bytes(table.read_bytes()[:-20])
    else:
        table.write_bytes(lzma.compress(b"".join(lines[:-1] if damage == "fewer" else lines * 2)))
    with pytest.raises(InputError, match="upgrade" if damage == "newer" else "damaged"):
        load(PUBLISHED)


def test_rows_of_version_1_open_whole():
    sets = read_slow_sets(Path(__file__).parents[1] / "data/rows-v1")
    found = {
        key.algorithm: (
            one.quick_calls,
            len(one.runs),
            sum(run.row.calls for run in one.runs),
            sum(run.estimate is not None for run in one.runs),
        )
        for key, one in sets.items()
    }
    assert found == {
        "deadend": (20_575_018, 9, 1_446_207, 0),
        "graphql": (15_499_781, 17, 2_618_312, 14),
    }
