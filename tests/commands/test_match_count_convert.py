import math
from itertools import combinations, product
from pathlib import Path

import networkx as nx
import pytest

TRIANGLE = "a,b\nb,c\nc,a\n"
PATH = "x,y\ny,z\n"


def table(edges):
    return "".join(f"{first} {second}\n" for first, second in edges)


def star(leaves):
    return table((0, leaf) for leaf in range(1, leaves + 1))


def test_match_prints_the_files_own_names(files, command):
    files({
        "d.csv": 'NA,007\n007,"a\tb\nc\\"\n',
        "d-labels.csv": 'NA,k\n007,l\n"a\tb\nc\\",m\n',
        "q.graph": "t 2 1\nv 5 m\nv 9 l\ne 9 5\n",
    })  # fmt: skip
    assert command("match d.csv q.graph --labels d-labels.csv") == (
        0,
        [["5", "9"], ["a\\tb\\nc\\\\", "007"]],
        [],
    )


@pytest.mark.parametrize(
    ("flags", "rows"),
    [("", 6), ("--induced", 0), ("--limit 4", 4), ("--limit 0", 0), ("--algorithm deadend", 6)],
)
def test_match_takes_its_flags(files, command, flags, rows):
    files({"d.csv": TRIANGLE, "q.csv": PATH})
    code, printed, errors = command(f"match d.csv q.csv {flags}")
    assert (code, printed[0], errors) == (0, ["x", "y", "z"], [])
    assert len(set(map(tuple, printed[1:]))) == len(printed) - 1 == rows


def test_one_label_table_may_serve_data_and_query(files, command):
    files({"d.csv": TRIANGLE, "q.csv": "b,c\n", "l.csv": "a,1\nb,2\nc,2\n"})
    code, rows, errors = command("count d.csv q.csv --labels l.csv --query-labels l.csv")
    assert (code, rows[1][1], errors) == (0, "2", [])


@pytest.mark.parametrize("threads", [1, 3])
def test_count_keeps_the_order_of_a_folder(files, command, threads):
    files({"d.txt": star(21), **{f"set/q{size}.txt": star(size) for size in range(2, 22)}})
    code, rows, errors = command(f"count d.txt set --threads {threads}")
    assert (code, rows[0], errors) == (0, ["query", "embeddings", "status", "seconds"], [])
    expected = [[str(size - 2), str(math.perm(21, size)), "complete"] for size in range(2, 22)]
    assert [row[:3] for row in rows[1:]] == expected


def test_count_meets_a_limit(files, command):
    files({"d.txt": star(10), "q.txt": star(3)})
    assert command("count d.txt q.txt --limit 1e2")[1][1][1:3] == ["100", "limit"]


def test_count_prints_any_number_of_digits(files, command):
    files({"d.txt": star(20_000), "q.txt": star(1020)})
    printed = command("count d.txt q.txt")[1][1][1]
    assert len(printed) > 4300
    assert int(printed) == math.perm(20_000, 1020)


@pytest.mark.parametrize("name", ["match", "count"])
def test_a_timeout_never_looks_complete(files, command, name):
    # No 52 vertices of this graph are all adjacent, but that is slow to find out.
    dense = nx.gnp_random_graph(250, 0.9, 0).edges
    files({"d.txt": table(dense), "q.txt": table(combinations(range(52), 2))})
    code, rows, errors = command(f"{name} d.txt q.txt --timeout 0.01")
    assert code == 3
    assert "ran out of time" in errors[0]
    assert name == "match" or rows[1][2] == "timeout"


@pytest.mark.parametrize(
    ("data", "query", "warning"),
    [
        (PATH, star(5), "swapped"),
        ("t 1 0\nv 0 a\n", "t 1 0\nv 0 b\n", "label 'b' occurs nowhere"),
    ],
)
@pytest.mark.parametrize("name", ["match", "count"])
def test_a_warning_is_one_plain_line(files, command, name, data, query, warning):
    files({"d": data, "q": query})
    code, _, (line,) = command(f"{name} d q")
    assert code == 0
    assert line.startswith("culdesac: warning: ")
    assert warning in line


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("match absent.csv path.csv", "absent.csv: cannot be read"),
        ("match path.csv loop.csv --algorithm deadend", "deadend cannot match queries with loops"),
        ("count path.csv big.txt", "swapped"),
        ("match path.csv two.graph", "expected one query, but found 2"),
        ("count two.graph path.csv", "expected one graph, but found 2"),
        ("count unsure.csv path.csv", "pass --header yes or --header no"),
        ("count path.csv unsure.csv", "pass --query-header yes or --query-header no"),
        ("count - -", "only one file can come from standard input"),
        ("match path.csv path.csv --algorithm fast", "valid algorithms: culdesac"),
        ("match path.csv path.csv --algorithm deadend --induced", "cannot match induced"),
        ("match path.csv path.csv --format xls", "valid formats: adjlist"),
        ("match path.csv path.csv --limit -1", "--limit: expected a whole number"),
        ("count path.csv path.csv --timeout nan", "--timeout: expected a number"),
        ("count path.csv", "required: QUERIES"),
        ("convert unsure.csv out.graph", "unsure.csv:1:"),
        ("convert two.graph out.csv", "holds one graph, not 2"),
        ("convert path.csv out.xyz", "--to"),
        ("", "name a command"),
    ],
)
def test_bad_input_gets_one_line_and_no_output(files, command, line, message):
    texts = {
        "path.csv": PATH,
        "loop.csv": "x,y\ny,y\n",
        "big.txt": star(5000),
        "two.graph": "t 1 0\nv 0 1\n" * 2,
        "unsure.csv": "Left,Right\na1,b1\n",
    }
    files(texts)
    code, rows, (error,) = command(line)
    assert (code, rows) == (2, [])
    assert error.startswith("culdesac: error: ")
    assert message in error
    assert {path.name for path in Path().iterdir()} == set(texts)


def test_convert_carries_labels_through_a_table(files, command):
    original = "t 3 1\nv a x 1\nv b y 1\nv c x 0\ne a b\n"
    files({"g.graph": original})
    assert command("convert g.graph g.tsv.gz --write-labels l.csv") == (0, [], [])
    assert command("convert g.tsv.gz copy.graph --labels l.csv") == (0, [], [])
    assert Path("copy.graph").read_text() == original
    assert command("convert g.graph - --to graph --renumber")[1][-1] == ["e 0 1"]


def test_convert_joins_a_folder_and_keeps_loops(files, command):
    files({f"set/{a}{b}.csv": f"{a},{b}\n{a},{a}\n" for a, b in product("ab", "xy")})
    code, _, errors = command("convert set all.graph")
    assert (code, Path("all.graph").read_text().count("t 2 2\n"), errors) == (0, 4, [])


@pytest.mark.parametrize("line", ["--help", "match --help", "count --help"])
def test_help_states_the_default_meaning(command, monkeypatch, line):
    monkeypatch.setenv("COLUMNS", "400")
    code, rows, _ = command(line)
    assert code == 0
    assert "non-induced unless you pass --induced" in str(rows)


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("", ["a b", "b a", "b c", "c b"]),
        ("--directed", ["a b", "b c"]),
        ("--directed --ignore-edge-labels", ["a b", "b c", "c a"]),
        ("--pin x=b", ["b a", "b c"]),
        ("--pin x=b --pin y=c --threads 2", ["b c"]),
        ("--unique --pin x=a", ["a b"]),
        ("--directed --wildcard up", ["a b", "b c", "c a"]),
    ],
)
def test_match_and_count_take_the_features(files, command, flags, expected):
    files({"d.sif": "a up b\nb up c\nc down a\n", "q.sif": "x up y\n"})
    code, rows, errors = command(f"match d.sif q.sif {flags}")
    assert (code, sorted(map(" ".join, rows[1:])), errors) == (0, expected, [])
    assert command(f"count d.sif q.sif {flags}")[1][1][1] == str(len(expected))


def test_unique_leaves_one_copy(files, command):
    files({"d.csv": TRIANGLE})
    assert len(command("match d.csv d.csv --unique")[1][1:]) == 1
    assert command("count d.csv d.csv --unique")[1][1][1] == "1"


def test_count_takes_options(files, command):
    files({"g.txt": "a b\nb c\nc a\n"})
    code, rows, errors = command("count g.txt g.txt --option method=counter")
    assert (code, rows[1][:3], errors) == (0, ["0", "6", "complete"], [])
    for option in ("method=guess", "method", "jumps=no"):
        code, rows, errors = command(f"count g.txt g.txt --option {option}")
        assert (code, rows, len(errors)) == (2, [], 1)
        assert "method" in errors[0]
