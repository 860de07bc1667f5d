"""The manual, the published tables, the published rows and the shipped config agree."""

import io
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import yaml

from culdesac_bench.analysis import read_tables
from culdesac_bench.results import SetKey
from culdesac_bench.results.slow import read_slow_sets

CHECKOUT = Path(__file__).resolve().parents[2]
REFERENCE = CHECKOUT / "results/reference"
PAGES = [CHECKOUT / "README.md", *CHECKOUT.glob("docs/*.md")]


@pytest.fixture(scope="module")
def totals():
    rows = (row for row in read_tables(REFERENCE).totals if row.algorithm == "deadend")
    return {SetKey(*(getattr(row, name) for name in SetKey._fields)): row for row in rows}


@pytest.fixture(scope="module")
def sets(totals):
    return read_slow_sets(REFERENCE, totals)


def test_the_manual_has_the_published_figures_and_a_wrong_one_is_caught(tmp_path):
    (wrong := tmp_path / "wrong.md").write_text(
        "<!-- measured: capped frontier -->\nOf 7 queries\n"
    )
    words = [sys.executable, "-m", "docs.measured", "--check", *PAGES, wrong]
    done = subprocess.run(words, cwd=CHECKOUT, capture_output=True, text=True)
    assert done.returncode == 1
    assert re.findall(r"(?m)^--- (.+)", done.stderr) == [str(wrong)], done.stderr


def test_no_table_of_results_is_typed_in():
    readme = (CHECKOUT / "README.md").read_text().partition("## Your own graphs")[0]
    for text in (readme, (CHECKOUT / "docs/results.md").read_text()):
        before = re.findall(r"(?m)^(.*)\n\|.*\n\|---", text)
        assert before
        assert all(line.startswith("<!-- measured: ") for line in before)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for target, _, anchor in (
        link.partition("#") for link in re.findall(r"\]\(([^):]+)\)", page.read_text())
    ):
        path = page.parent / target if target else page
        assert path.exists(), target
        headings = re.findall(r"(?m)^#+ (.+)", path.read_text()) if anchor else []
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", one).lower().replace(" ", "-") for one in headings
        ]


def test_the_shipped_config_made_the_reference():
    shipped = yaml.safe_load((CHECKOUT / "config.yaml").read_text())["studies"]["reference"]
    made = read_tables(REFERENCE).provenance["config"]
    assert {*shipped.pop("outputs")} <= {*made["outputs"]}
    assert shipped.pop("analysis").items() <= made["analysis"].items()
    assert shipped == {key: made[key] for key in shipped}


def test_the_rows_add_up_to_the_totals(totals, sets):
    """Rows may be published between two runs of the whole study, and then lie ahead of it."""
    assert sets.keys() == totals.keys()
    for key, one in sets.items():
        calls = {}
        for run in one.runs:
            calls[run.row.query] = max(calls.get(run.row.query, 0), run.row.calls or 0)
        left = calls.keys() - {run.row.query for run in one.runs if run.row.solved}
        assert len(left) <= totals[key].left
        if not totals[key].left:
            assert one.quick_calls + sum(calls.values()) == totals[key].calls


def culdesac(*words):
    return subprocess.check_output([sys.executable, "-m", "culdesac_bench", *words], text=True)


def test_a_published_row_runs_again_with_the_same_calls(sets, real_data, tmp_path):
    key, row = min(
        (
            (key, run.row)
            for key, one in sets.items()
            for run in one.runs
            if run.row.solved and run.row.calls > 1e7
        ),
        key=lambda pair: pair[1].query + 1000 * pair[1].seconds,
    )
    graph, queries = str(real_data / f"{key.dataset}.graph"), tmp_path / "queries.graph"
    flags = f"--kind={key.kind} --size={key.size} --seed={key.seed} --count={row.query + 1}"
    queries.write_text("t " + culdesac("queries", graph, *flags.split()).rpartition("\nt ")[2])
    table = culdesac("run", graph, queries, "--algorithm=deadend", "--limit=1000")
    (again,) = pd.read_csv(io.StringIO(table), sep="\t").itertuples()
    assert (again.calls, again.embeddings) == (row.calls, row.embeddings)
