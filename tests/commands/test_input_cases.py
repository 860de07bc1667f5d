"""Files in the shapes that people publish, through the commands."""

import json
import re
from pathlib import Path

import pytest

FLAG = re.compile(r"--[a-z-]+(?: (?:yes|no|[\d,]+|entries|adjlist|peregrine|type|sign)\b)?")


def cases(name):
    lines = (Path(__file__).parents[1] / "data" / name).read_text().splitlines()
    return [pytest.param(case, id=case["name"]) for case in map(json.loads, lines)]


@pytest.mark.parametrize("case", cases("input-cases.jsonl"))
def test_each_case_is_counted_rightly_or_its_advice_is(files, command, case):
    files(case["files"])
    line = f"count {' '.join(case['args'])}"
    code, rows, errors = command(line)
    if code == 0 and rows[1][1] == str(case["embeddings"]):
        assert case["ambiguous"] or not errors
        return
    assert case["ambiguous"]
    code, rows, errors = command(f"{line} {FLAG.search(errors[0])[0]}")
    assert (code, rows[1][1], errors) == (0, str(case["embeddings"]), [])


@pytest.mark.parametrize("case", cases("input-cases-2.jsonl"))
def test_each_case_is_counted_rightly_or_its_cause_is_named(files, command, case):
    files(case["files"])
    line = f"count {' '.join(case['args'])}"
    code, rows, errors = command(line)
    if errors:
        assert re.search(case["cause"], errors[0])
        if case["name"] == "dotmotif-negative":  # No file can ask for an absent edge.
            assert code == 2
            return
        code, rows, errors = command(f"{line} {FLAG.search(errors[0])[0]}")
    assert (code, rows[1][1], errors) == (0, str(case["embeddings"]), [])


def info(command, line):
    code, rows, errors = command(f"info {line}")
    assert (code, errors, rows[0]) == (0, [], ["property", "value"])
    return dict(rows[1:])


def test_info_tells_how_a_table_was_read(files, command):
    files({"g.txt": "id;target;source;type\n1;b;a;up\n2;c;b;up\n3;c;c;down\n4;b;a;up\n"})
    assert info(command, "g.txt --directed") == {
        "format": "edges",
        "delimiter": ";",
        "header": "yes",
        "columns": "3 (source), 2 (target)",
        "graphs": "1",
        "direction": "directed",
        "vertices": "3",
        "edges": "2",
        "loops": "1",
        "labels": "none",
        "edge labels": "2 (up, down)",
        "first vertices": "a, b, c",
    }


def test_info_sums_over_a_folder(files, command):
    files({"set/a.lad": "2\n1 1\n1 0\n", "set/b.gfu": "#x\n2\nC\nN\n1\n0 1\n#y\n1\nC\n0\n"})
    found = info(command, "set")
    shown = [found[name] for name in ("format", "graphs", "vertices", "edges", "labels")]
    assert shown == ["lad; gfu", "3", "5", "2", "2 (C, N)"]


@pytest.mark.parametrize(
    ("words", "graphs", "vertices", "edges"),
    [
        ("email-Enron.edges", 1, 36_692, 183_831),
        ("wn18rr.txt --directed", 1, 40_559, 86_828),
        ("aids", 40_000, 1_799_293, 1_878_139),
        ("wordnet.graph", 1, 76_853, 120_399),
        ("hprd-typed/hprd.graph", 1, 9_303, 34_998),
    ],
)
def test_the_real_files_are_read_as_they_are(
    real_data, monkeypatch, command, words, graphs, vertices, edges
):
    monkeypatch.chdir(real_data)
    found = info(command, words)
    assert [int(found[name]) for name in ("graphs", "vertices", "edges")] == [
        graphs,
        vertices,
        edges,
    ]


def test_the_neuron_table_holds_labels_and_no_edges(real_data, monkeypatch, command):
    monkeypatch.chdir(real_data / "fly")
    labels = "--labels unmatched_full_nodes.csv --label-field simple_group"
    assert "18 (pre-dVNCs" in info(command, f"unmatched_full_edgelist.csv {labels}")["labels"]
    assert command("info unmatched_full_nodes.csv")[0] == 2
