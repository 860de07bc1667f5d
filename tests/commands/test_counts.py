"""The commands that count by vertex, estimate and sample."""

import networkx as nx
import pytest


@pytest.fixture(autouse=True)
def graphs(files):
    def text(shape):
        return "".join(f"{a} {b}\n" for a, b in shape.edges)

    files({"paw.txt": "a b\nb c\nc a\nc d\n", "path.txt": "x y\ny z\n"})
    files({"dense.txt": text(nx.gnp_random_graph(150, 0.4, 0))})
    files({"ring.txt": text(nx.cycle_graph(15)), "odd.txt": text(nx.gnp_random_graph(30, 0.5, 1))})


def test_count_by_vertex(command):
    rows = [["vertex", "embeddings"], ["a", "1"], ["b", "1"], ["c", "3"], ["d", "0"]]
    assert command("count paw.txt path.txt --by-vertex y --unique") == (0, rows, [])


def test_orbits(command):
    code, rows, _ = command("orbits paw.txt 3")
    assert (code, rows[0], rows[3]) == (0, ["vertex", *"0123"], [*"c3021"])


def test_census(command):
    rows = [["pattern", "copies"], ["0-1 0-2", "2"], ["0-1 0-2 1-2", "1"]]
    assert command("census paw.txt 3") == (0, rows, [])
    assert ["0>1 2>1", "0"] in (rows := command("census paw.txt 3 --directed")[1])
    assert len(rows) == 14


def test_approximate_count(command):
    code, (header, row), _ = command("count paw.txt path.txt --approximate")
    assert header == ["query", "embeddings", "status", "seconds", "low", "high"]
    assert (code, row[:3], row[4:]) == (0, ["0", "10", "complete"], ["10", "10"])
    code, (_, row), _ = command("count dense.txt ring.txt --approximate --seed 1")
    assert (code, row[2]) == (0, "estimate")
    assert 1e25 < int(row[4]) <= int(row[1]) <= int(row[5]) < 1e28
    code, (_, row), (warning,) = command("count dense.txt odd.txt --approximate --timeout 0.2")
    assert (code, row[1:3]) == (3, ["", "timeout"])
    assert "no sample succeeded" in warning


def test_sample(command):
    code, rows, _ = first = command("match paw.txt path.txt --sample 200 --seed 1 --pin y=c")
    assert (code, len(rows), len(set(map(tuple, rows[1:])))) == (0, 201, 6)
    assert command("match paw.txt path.txt --sample 200 --seed 1 --pin y=c") == first


@pytest.mark.parametrize(
    ("line", "code", "message"),
    [
        ("count paw.txt path.txt --by-vertex w", 2, "the query has no vertex 'w'"),
        ("count paw.txt path.txt --by-vertex x --limit 0", 2, "--limit cannot be used with"),
        ("count paw.txt path.txt --seed 0", 2, "--seed cannot be used without --approximate"),
        ("match paw.txt path.txt --sample 1 --unique", 2, "--unique cannot be used with --sample"),
        ("orbits paw.txt 6", 2, "sizes 2 to 5"),
        ("census dense.txt 7 --timeout 0.1", 3, "ran out of time"),
        ("count dense.txt ring.txt --by-vertex 0 --timeout 0.1", 3, "ran out of time"),
        ("match dense.txt odd.txt --sample 1 --timeout 0.1", 3, "ran out of time"),
    ],
)
def test_a_refusal_or_a_timeout_is_one_line_and_no_row(command, line, code, message):
    found, rows, (error,) = command(line)
    assert (found, rows) == (code, [])
    assert message in error
