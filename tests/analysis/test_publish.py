import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from culdesac import InputError
from culdesac_bench import publish as publishing
from culdesac_bench.analysis import read_tables
from culdesac_bench.analysis.bundle import read_bundle, read_published
from culdesac_bench.publish import publish

CHECKOUT = Path(__file__).parents[2]


@pytest.fixture
def studies(analyse, timed, tmp_path):
    for folder in ("reference-run", "ablation", "frontier"):
        analyse(timed(f"in-{folder}", [1.0]), folder=folder)
    return tmp_path


def refused(results, message):
    with pytest.raises(InputError, match=message):
        publish(results)
    return not (results / "reference").exists()


def test_published_tables_redraw_to_the_same_bytes(studies):
    published = studies / "reference"
    (published / "figures").mkdir(parents=True)
    (published / "figures" / "stale.png").touch()
    publish(studies)
    assert "in-reference-run" in (published / "summary.tsv").read_text()
    assert "in-frontier" in (published / "frontier" / "summary.tsv").read_text()
    assert not (published / "sets").exists()
    assert not (published / "figures" / "stale.png").exists()

    redrawn = studies / "figures"
    command = [sys.executable, "-m", "culdesac_bench.figures", published, redrawn]
    subprocess.run(command, check=True, env=os.environ | {"SOURCE_DATE_EPOCH": "1"})
    for place in (".", "ablation", "frontier"):
        ours = {path.name: path.read_bytes() for path in (redrawn / place).glob("*.*")}
        assert {"runtime.pdf", "runtime.png"} <= ours.keys()
        ours = {name: content for name, content in ours.items() if name.endswith(".png")}
        assert ours == {p.name: p.read_bytes() for p in (published / place / "figures").iterdir()}


def test_further_studies_share_their_tables_and_keep_each_other(analyse, timed, tmp_path):
    made = {name: analyse(timed("=a", [1.0]), timed(name, [2.0]), folder=name) for name in "xy"}
    publish(tmp_path, ["x", "y"])
    made["x"] = analyse(timed("again", [3.0]), folder="x")
    publish(tmp_path, ["x"])
    others = tmp_path / "reference/others"
    assert read_bundle(others) == made
    assert list(tmp_path.glob("reference/**/summary.tsv")) == [others / "summary.tsv"]
    assert (others / "y/figures/runtime.png").exists()


def test_a_study_named_for_its_paper_gets_a_folder(analyse, timed, tmp_path):
    made = analyse(timed("deadend", [1.0]), folder="arai2020")
    publish(tmp_path, ["arai2020"])
    assert read_tables(tmp_path / "reference/arai2020").claims == made.claims != []


def test_the_published_reference_is_small_and_every_file_has_a_use():
    top = CHECKOUT / "results/reference"
    files = {path for path in top.rglob("*") if path.is_file()}
    manual = "".join(
        page.read_text() for page in (CHECKOUT / "README.md", *CHECKOUT.glob("docs/*.md"))
    )
    files -= {*top.glob("rows/*")}
    assert len(files) <= 60
    for place, tables in read_published(top).items():
        names = tables.names
        assert all(getattr(tables, name) for name in names)
        folder = top / (place.parts or ["."])[0]
        files -= {folder / f"{name}.tsv" for name in names}
        files -= {folder / "provenance.json", folder / "studies.json"}
    assert not [path for path in files if f"{path.relative_to(CHECKOUT)})" not in manual]


def test_an_incomplete_study_is_refused(studies):
    next((studies / "frontier" / "sets").rglob("*.json")).unlink()
    assert refused(studies, "study frontier is incomplete.*--config study=frontier")


def test_tables_older_than_their_results_are_refused(studies, timed):
    timed("in-ablation", [2.0]).store(next((studies / "ablation" / "sets").rglob("*.tsv")))
    assert refused(studies, "study ablation are older")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"dataset": "yeast-synthetic"}, "synthetic data: yeast-synthetic"),
        ({"algorithm": "run /home/me/matcher"}, "absolute path /home/me/matcher"),
        ({"algorithm": "on node-7"}, "this machine's name, node-7"),
    ],
)
def test_what_must_not_be_published_is_refused(
    studies, analyse, timed, monkeypatch, change, message
):
    monkeypatch.setattr(socket, "gethostname", lambda: "node-7")
    analyse(timed(**{"algorithm": "a", "times": [1.0]} | change), folder="frontier")
    assert refused(studies, message)


def test_too_large_a_reference_is_refused(studies, monkeypatch):
    def large_figures(_, output):
        output.mkdir()
        (output / "runtime.png").write_bytes(bytes(publishing.MOST_BYTES))

    monkeypatch.setattr(publishing, "_draw", large_figures)
    assert refused(studies, "over 20,000,000")
