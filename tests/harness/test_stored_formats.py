"""Files of every released format version still open, and newer or damaged ones are refused."""

import shutil
from pathlib import Path

import pytest

from culdesac import InputError
from culdesac_bench import load
from culdesac_bench.results import SetKey, read_result, record_path
from culdesac_bench.results.journal import History, Journal
from culdesac_bench.runner.result import result_of
from culdesac_bench.runner.upgrade import old_journal
from culdesac_bench.study import read_study
from culdesac_bench.study.plan import latest_plan

KEY = SetKey("ring", "paths", 3, 0, "slow")


@pytest.fixture
def folder(tmp_path, checkout):
    return shutil.copytree(checkout / "tests/data/study-v1", tmp_path / "study")


def test_version_1_opens_whole(folder):
    ((key, result),) = read_study(folder / "study.json").results()
    record = result.record
    assert key == record.key == KEY
    assert (record.outcome, record.queries, record.unreached) == ("dnf", 6, 2)
    assert (record.settings.limit, record.settings.set_timeout) == (1000, 0.8)
    assert [row.cause for row in result.rows] == ["", "crash", "", "set-cap"]
    assert [row.embeddings for row in result.rows] == [12, None, 12, 0]
    assert len(record.samples[0].embeddings) == 12
    assert old_journal(folder / "set.journal")[0] == result.rows


def test_newer_versions_are_refused(folder):
    table = read_study(folder / "study.json").table(KEY)
    for path in (folder / "study.json", record_path(table), folder / "set.journal"):
        path.write_text(path.read_text().replace('"format_version": 1', '"format_version": 99'))
    for attempt in (
        lambda: read_study(folder / "study.json"),
        lambda: read_result(table),
        Journal(folder / "set.journal", {}).__enter__,
    ):
        with pytest.raises(InputError, match="version 99 is newer"):
            attempt()


def test_a_table_without_its_last_row_is_refused(folder):
    table = read_study(folder / "study.json").table(KEY)
    table.write_bytes(b"".join(table.read_bytes().splitlines(keepends=True)[:-1]))
    with pytest.raises(InputError, match="cut short"):
        read_result(table)


def test_a_journal_cut_at_any_byte_keeps_its_whole_rows(lab):
    lab.run()
    (path,) = Path("results").rglob("*.journal")
    whole, rows = path.read_bytes(), lab.rows("walk-3-seed1/scripted")
    for end in range(len(whole)):
        path.write_bytes(whole[:end])
        kept = sum(line[:1].isdigit() for line in whole[:end].split(b"\n")[:-1])
        with Journal(path, {}) as journal:
            assert [found.row for (found,) in journal.history.measurements.values()] == rows[:kept]
        assert path.read_bytes().endswith(b"\n")


def test_a_damaged_line_costs_only_its_query(lab):
    lab.run(kind="paths", queries=5)
    (path,) = Path("results").rglob("*.journal")
    path.write_bytes(path.read_bytes().replace(b"\t1\t12\tcomplete", b"\t1\t\0\xff"))
    assert lab.run(kind="paths") == [3, 7]


@pytest.fixture
def old(lab, checkout):
    """The lab, holding a study that release 0.1 stored, and set up to run it again."""
    shutil.copytree(checkout / "tests/data/study-v1", "results/tiny")
    lab.study |= {"kinds": ["paths"], "set_timeout": 0.8}
    lab.study["algorithms"] = [lab.variant("slow", fault="exit", victim=3, cost=0.1)]
    lab.stored = lab.result("paths-3-seed0/slow")
    return lab


def with_the_same_code(old, monkeypatch):
    code = old.stored.record.provenance["code_digest"]
    for module in ("planning", "measuring"):
        monkeypatch.setattr(f"culdesac_bench.study.{module}.code_digest", lambda settings: code)


def test_version_1_rows_of_the_same_code_are_reused(old, monkeypatch):
    with_the_same_code(old, monkeypatch)
    assert list(load("results/tiny")["cause"]) == ["", "crash", "", "set-cap"]
    assert old.run() == []
    again = old.result("paths-3-seed0/slow")
    assert (again.rows, again.record.samples) == (old.stored.rows, old.stored.record.samples)
    assert again.record.provenance["finished_at"] == old.stored.record.provenance["finished_at"]
    assert old.run(set_timeout=100) == [5, 6, 7]


def test_version_1_rows_of_other_code_stay_beside_the_new(old):
    before = load("results/tiny", everything=True)
    assert old.run() == [2, 3, 4, 5]
    assert "the code has changed" in old.forecast
    after = load("results/tiny", everything=True)
    assert (len(before), len(after)) == (4, 8)
    assert after[after["code"].isin(before["code"])].reset_index(drop=True).equals(before)


def test_a_set_that_version_1_left_unfinished_continues(old, monkeypatch):
    with_the_same_code(old, monkeypatch)
    table = read_study(Path("results/tiny/study.json")).table(KEY)
    for path in (table, record_path(table), Path("results/tiny/study.json")):
        path.unlink()
    lines = Path("results/tiny/set.journal").read_bytes().splitlines(keepends=True)
    table.with_suffix(".99b46720af4a.journal").write_bytes(b"".join(lines[:5]))
    assert list(load("results/tiny")["query"]) == [0, 1, 2]
    assert old.run() == [5]
    assert old.rows("paths-3-seed0/slow")[:3] == old.stored.rows[:3]


def test_version_2_opens_whole(checkout):
    folder = checkout / "tests/data/study-v2"
    assert list(load(folder)["status"]) == ["complete", "error", "complete", "complete", "timeout"]
    assert len(load(folder, everything=True)) == 6
    ((_, result),) = read_study(folder / "study.json").results()
    (plan_job,) = latest_plan(folder).jobs.values()
    history = History.read(next(folder.rglob("*.journal")))
    assert result_of(plan_job, history, {}).rows == result.rows
