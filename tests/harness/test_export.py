"""A study in one file."""

import csv
import shutil
from pathlib import Path
from zipfile import ZipFile

import pytest

from culdesac_bench import load
from culdesac_bench.analysis import read_tables
from culdesac_bench.cli import main

FOLDER = "results/tiny"


@pytest.fixture
def exported(lab):
    Path("mine.py").write_text("def table(rows):\n    return rows[['query']]\n")
    lab.study |= {"kinds": ["paths"], "outputs": ["speedups", "mine.py"]}
    lab.study["algorithms"] = ["scripted", lab.variant("slow", cost=0.004)]
    lab.run(queries=4)
    assert main(["export", FOLDER, "four.zip"]) == 0
    return Path("four.zip")


def files(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def speedups(folder):
    lines = Path(folder, "speedups.tsv").read_text().splitlines()
    return [(row["baseline"], row["speedup"]) for row in csv.DictReader(lines, delimiter="\t")]


def test_it_opens_and_redraws_without_the_program_or_the_data(lab, exported, capfd):
    with ZipFile(exported) as members:
        assert not any(bytes(lab.folder.parent) in members.read(n) for n in members.namelist())
    rows = load(FOLDER)
    for name in ("ring.graph", "paths.graph", "mine.py", lab.plugin):
        Path(name).unlink()
    assert load(exported).equals(rows)
    assert load(exported, everything=True).equals(load(FOLDER, everything=True))
    assert main(["compare", "four.zip", FOLDER]) == 0
    assert main(["import", "four.zip", "theirs"]) == 0
    assert load("theirs").equals(rows)
    assert speedups("theirs") == [("scripted", "0.25")]
    store = files("theirs/store")
    assert main(["import", "four.zip", "theirs", "--baseline=slow"]) == 0
    assert speedups("theirs") == [("slow", "4")]
    assert files("theirs/store") == store
    said = capfd.readouterr().err
    assert all(
        text in said for text in ("added 8 measurements", "added 0", "left out what mine.py")
    )


def test_a_store_gains_only_what_it_lacks_and_its_study_reuses_that(lab, exported):
    lab.run()
    assert main(["export", FOLDER, "six.zip"]) == 0
    shutil.rmtree(FOLDER)
    lab.run(queries=1)
    for name in ("four.zip", "six.zip", "four.zip", "six.zip"):
        assert main(["import", name, FOLDER]) == 0
    assert (len(load(FOLDER)), len(load(FOLDER, everything=True))) == (2, 14)
    assert lab.run() == []


def test_a_damaged_or_newer_file_changes_nothing(exported, capfd):
    whole, before = exported.read_bytes(), files(FOLDER)

    def edited(suffix, old, new):
        with ZipFile(exported) as source, ZipFile("edited.zip", "w") as target:
            for name in source.namelist():
                text = source.read(name)
                target.writestr(name, text.replace(old, new) if name.endswith(suffix) else text)
        return Path("edited.zip").read_bytes()

    middle = len(whole) // 2
    for content, message in [
        (whole[:middle], "bad.zip: not a culdesac export, or damaged"),
        (whole[:middle] + bytes(200) + whole[middle + 200 :], "damaged"),
        (edited("export.json", b": 1", b": 99"), "bad.zip: format version 99 is newer"),
        (edited(".journal", b'_version": 3', b'_version": 99'), "version 99 is newer"),
        (edited("slow.tsv", b"complete", b"limit"), "bad.zip/sets/ring"),
    ]:
        Path("bad.zip").write_bytes(content)
        for folder in (FOLDER, "fresh"):
            assert main(["import", "bad.zip", folder]) == 2
            assert message in capfd.readouterr().err
    assert files(FOLDER) == before
    assert not Path("fresh").exists()


def test_the_tables_of_version_1_are_never_replaced(exported, checkout):
    shutil.copytree(checkout / "tests/data/study-v1", "old")
    rows = load("old")
    assert main(["import", "four.zip", "old"]) == 0
    assert main(["export", "old", "old.zip"]) == 0
    assert load("old.zip").equals(rows)


def test_an_export_of_format_version_1_opens_whole(checkout, tmp_path):
    sample = checkout / "tests/data/export-v1.zip"
    assert main(["import", str(sample), str(tmp_path)]) == 0
    rows = load(sample)
    assert load(tmp_path).equals(rows)
    assert rows.groupby("algorithm")["status"].agg(list).to_dict() == {
        "program": ["complete"] * 4,
        "slow": ["complete", "error", "complete", "timeout"],
    }
    assert list(rows["width"].dropna()) == [7] * 4
    assert len(load(sample, everything=True)) == len(load(tmp_path, everything=True)) == 9
    tables = read_tables(tmp_path)
    assert [(row.algorithm, row.baseline) for row in tables.speedups] == [("slow", "program")]
    assert tables.provenance["config"]["query_timeout"] == 4.5
    assert tables.provenance["environments"][0]["compiler"]
