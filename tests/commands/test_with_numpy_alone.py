"""The library and its commands where NumPy is the only other package."""

import os
import pty
import subprocess
import sys

import openpyxl
import pytest

ALONE = """
import importlib.metadata, sys

class Blocker:
    def find_spec(self, name, *_):
        top = name.partition(".")[0]
        if top not in {*sys.stdlib_module_names, "numpy", "culdesac"} and top[0] != "_":
            raise ModuleNotFoundError(f"No module named {top!r}", name=top)

sys.meta_path.insert(0, Blocker())
sys.modules["culdesac_bench"] = None
importlib.metadata.entry_points = lambda group: []
"""
COMMAND = "from culdesac.cli import main; sys.exit(main())"
TRIANGLE = {"g.csv": "source,target\na,b\nb,c\nc,a\n", "q.txt": "1 2\n"}


def alone(code, *words, stderr=subprocess.PIPE):
    line = [sys.executable, "-c", ALONE + code, *words]
    done = subprocess.run(line, stdout=subprocess.PIPE, stderr=stderr, text=True, timeout=120)
    return done.returncode, done.stdout, done.stderr


def test_the_api(files):
    files(TRIANGLE)
    code = """
from culdesac import *
data, query = read_graph("g.csv"), Graph([(0, 1)])
write_graph(data, "g.gfu.gz", labels="names.tsv")
print(
    len(list(match(data, query, algorithm="deadend"))),
    len(next(match_arrays(data, query, unique=True))),
    [count(data, query, options={"method": each}) for each in ("enumeration", "counter", "sums")],
    search(read_collection("g.gfu.gz"), query),
    list(algorithms()),
)
try:
    to_networkx(data)
except InputError as error:
    print(error)
"""
    status, output, _ = alone(code)
    answers, refusal = output.splitlines()
    assert (status, answers) == (
        0,
        "6 3 [6, 6, 6] [0] ['culdesac', 'deadend', 'no-pruning', 'naive', 'composed']",
    )
    assert refusal.startswith("to_networkx needs the package networkx")


@pytest.mark.parametrize(
    ("line", "printed"),
    [
        ("match g.csv q.txt --pin 1=a --pin 2=b", "1\t2\na\tb\n"),
        ("count g.csv q.txt", "0\t6\tcomplete"),
        ("search g.csv q.txt", "query\tgraph\n0\t0\n"),
        ("info g.csv", "edges\t3\n"),
        ("convert g.csv - --to graph", "t 3 3\n"),
        ("--help", "convert"),
        ("--version", "culdesac 0."),
    ],
)
def test_the_commands(files, line, printed):
    files(TRIANGLE)
    status, output, errors = alone(COMMAND, *line.split())
    assert (status, errors) == (0, "")
    assert printed in output


def test_a_terminal_gets_no_bar_and_no_error(files):
    files(TRIANGLE)
    at_once = """
import threading, culdesac._io.progress as progress
show = progress._show
progress._show = lambda *given: (print("bar due"), show(*given[:-1], threading.Event()))
progress.DELAY = 0
"""
    screen, terminal = pty.openpty()
    status, output, _ = alone(at_once + COMMAND, "count", "g.csv", "q.txt", stderr=terminal)
    os.write(terminal, b"end")
    shown = os.read(screen, 1 << 16)
    os.close(screen), os.close(terminal)
    assert (status, shown) == (0, b"end")
    assert "bar due" in output


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("info g.gml", "pip install networkx"),
        ("info g.g6", "pip install networkx"),
        ("info g.mtx", "pip install scipy"),
        ("info g.xlsx", "pip install openpyxl"),
        ("info g.smi", "SMILES needs the package rdkit"),
        ("info g.dot", "DOT needs the package pydot"),
        ("info g.parquet", "Parquet needs the package pyarrow"),
        ("convert g.csv out.gml", "pip install networkx"),
        ("convert g.csv out.graphml", "pip install networkx"),
        ("study --cores 2", "in place of culdesac-core"),
        ("match g.csv q.txt --algorithm daf", "in place of culdesac-core"),
    ],
)
def test_what_is_missing_is_named(files, tmp_path, line, advice):
    market = "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n"
    files(TRIANGLE | {"g.gml": "graph [ node [ id 0 ] ]\n", "g.g6": "Bw\n", "g.mtx": market})
    files({"g.smi": "CCO\n", "g.dot": "graph { a }\n", "g.parquet": "PAR1\x15"})
    openpyxl.Workbook().save("g.xlsx")
    before = set(tmp_path.iterdir())
    status, output, errors = alone(COMMAND, *line.split())
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert advice in errors
    assert set(tmp_path.iterdir()) == before


def test_a_whole_install_is_not_told_to_install_more(command):
    code, _, (error,) = command("studdy")
    assert (code, "unknown command 'studdy'" in error, "install" in error) == (2, True, False)
