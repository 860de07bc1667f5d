"""Files of every released format version still open, and newer or damaged ones are refused."""

import shutil

import pytest

from culdesac import InputError
from culdesac_bench.results import SetKey, read_result, record_path
from culdesac_bench.runner.journal import Journal
from culdesac_bench.study import read_study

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
    with Journal(folder / "set.journal", record.digest) as journal:
        assert journal.rows == result.rows
        assert journal.usage.attempts == 1


def test_newer_versions_are_refused(folder):
    table = read_study(folder / "study.json").table(KEY)
    for path in (folder / "study.json", record_path(table), folder / "set.journal"):
        path.write_text(path.read_text().replace('"format_version": 1', '"format_version": 99'))
    for attempt in (
        lambda: read_study(folder / "study.json"),
        lambda: read_result(table),
        Journal(folder / "set.journal", "").__enter__,
    ):
        with pytest.raises(InputError, match="version 99 is newer"):
            attempt()


def test_a_table_without_its_last_row_is_refused(folder):
    table = read_study(folder / "study.json").table(KEY)
    table.write_bytes(b"".join(table.read_bytes().splitlines(keepends=True)[:-1]))
    with pytest.raises(InputError, match="cut short"):
        read_result(table)


def test_a_journal_cut_at_any_byte_keeps_its_whole_rows(folder):
    path = folder / "set.journal"
    whole = path.read_bytes()
    result = read_result(read_study(folder / "study.json").table(KEY))
    for end in range(len(whole)):
        path.write_bytes(whole[:end])
        kept = sum(line[:1].isdigit() for line in whole[:end].split(b"\n")[:-1])
        kept -= kept == 2  # A last row that is an error gets another try.
        with Journal(path, result.record.digest) as journal:
            assert journal.rows == result.rows[:kept]
        assert path.read_bytes().endswith(b"\n")
