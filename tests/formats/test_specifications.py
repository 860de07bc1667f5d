"""Formats against their own specifications, and those that other libraries read."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from rdkit import Chem

from culdesac import (
    Graph,
    InputError,
    InputWarning,
    count,
    read_collection,
    read_graph,
    read_graphs,
    search,
    write_graph,
)
from formats.telling import told

pytestmark = pytest.mark.filterwarnings("error")

RI = "#g\n2\nC\nN\n1\n1 0 x\n"
PAJEK = '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n'
CX = [
    {"nodes": [{"@id": 5, "n": "P"}]},
    {"edges": [{"@id": 1, "s": 5, "t": 6, "i": "up"}, {"@id": 2, "s": 6, "t": 7, "i": "with"}]},
    {"nodes": [{"@id": 6, "n": "Q"}, {"@id": 7, "n": "R"}]},
    {"nodeAttributes": [{"po": [5, 7], "n": "label", "v": "x"}, {"po": 6, "n": "label", "v": "y"}]},
    {
        "edgeAttributes": [
            {"po": at, "n": "directed", "v": v} for at, v in ((1, "true"), (2, "false"))
        ]
    },
]
CX2 = [
    {"CXVersion": "2.0"},
    {"attributeDeclarations": [{"nodes": {"name": {"a": "n"}, "label": {"a": "l", "v": "x"}}}]},
    {"nodes": [{"id": 0, "v": {"n": "P"}}, {"id": 1, "x": 0.5, "v": {"n": "Q", "l": "y"}}]},
    {"edges": [{"id": 0, "s": 1, "t": 0, "v": {"interaction": "up"}}]},
]
GEXF = '<gexf><graph><nodes><node id="g"/><node id="a"><parents><parent for="g"/></parents></node>'
GEXF += "</nodes></graph></gexf>"
DOT = """// two groups
digraph "a name" {
  edge [label=up]; a:port -> {b "c d"} -> e
  subgraph cluster { edge [label="down"]; e -> a [dir=back] }
  f; b -> a
}"""
GML = "graph [ node [ id 1 ] node [ id 2 ] edge [ source 2 target 1 directed {} ] ]"


def npy(array):
    np.save(stream := io.BytesIO(), np.array(array))
    return stream.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("g.ged", RI, "0=C 1=N 1>0=x"),
        ("g.geu", RI, "0=C 1=N 0-1=x"),
        ("g.gfd.2.0", RI, "0=C 1=N 1>0=x"),
        ("g", GML.format(1), "1 2 2>1"),
        ("g", GML.format(0), "1 2 1-2"),
        (
            "g",
            '# c\n<a> <p> "x \\"y\\" ."@en .\n_:b <p> <\\u0061> <g>.\n',
            '<a> "x \\"y\\" ."@en _:b <a>>"x \\"y\\" ."@en=<p> _:b><a>=<p>',
        ),
        ("g", PAJEK + "*Arcs :1\n1 2\n*Arcs :2\n2 3\n", "a b c a>b=1 b>c=2"),
        ("g", PAJEK + '*Arcs :2 "hates"\n*Arcs\n2: 1 2\n1: 2 3\n', "a b c a>b=hates b>c=1"),
        ("g", PAJEK + "*Edges :1\n1 2\n", "a b c a-b"),
        ("g", "*Vertices 2\n*Matrix\n0.0e+00 1e-50\n-0E0 0\n", "1 2 1>2"),
        ("g", "*Vector v\n*Vertices 1\n0.5\n" + PAJEK + "*Edges\n1 3\n", "a b c a-c"),
        ("g", "2\n1 1\n1 0\n0=left one\n1 = b\n", "left one b left one-b"),
        ("g", GEXF, "a"),
        ("g", "# nodes\n2\n\n0 27\n1 42\n# arcs\n0\n1\n1 0 66\n", "0=27 1=42 1>0=66"),
        ("g", json.dumps(CX), "P=x Q=y R=x P>Q=up Q>R=with R>Q=with"),
        ("g", json.dumps(CX2), "P=x Q=y P-Q=up"),
        ("g", DOT, "a b c d e f a>b=up a>c d=up a>e=down b>a=up b>e=up c d>e=up"),
        ("g", "graph { node [label=C]; 1 -- 2; 2 [label=N] }", "1=C 2=N 1-2"),
        ("g.sif", "gene1 pd gene2\ngene2 pp a\n", "gene1 gene2 a gene1-gene2=pd gene2-a=pp"),
        ("g.graph", "1 5 2 7\n1 5 3 7\n", "1=5 2=7 3=7 1-2 1-3"),
        ("g", npy([[5, 6], [6, 7], [7, 5]]), "5 6 7 5-6 5-7 6-7"),
        ("g", npy([[0.0, 1, 2, 3, 4], [1, 2, 3, 4, 0]]), "0 1 2 3 4 0-1 0-4 1-2 2-3 3-4"),
        ("g", npy(np.eye(3, k=1, dtype=bool).T), "0 1 2 1>0 2>1"),
        ("g.smi", "C=O\n", "0=C 1=O 0-1=DOUBLE"),
        ("g", "id,smiles\none,C#N\ntwo,O\n", "0=C 1=N 2=O 0-1=TRIPLE"),
    ],
    ids=lambda value: None if len(value) < 12 else "",
)
def test_what_a_file_says(saved, name, content, expected):
    assert told(read_graph(saved(name, content))) == expected


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("g", "<a> <p> <b> .\n<a> <p>", ":2: expected 'SUBJECT"),
        ("g", "2\n0 1\n1 1\n1\n0 2\n0\n", ":5: no vertex '2'"),
        ("g", "2\n0 1\n1 1\n1\n0 1\n", ": expected the number of arcs.*truncated"),
        ("g", PAJEK + "*Arcs\n*Network two\n", ":6: a second network"),
        ("g", "graph {\n a --\n", r":\d: not valid dot"),
        ("g.smi", "CC\nC1(\n", ":2: RDKit cannot read"),
        ("g", npy(np.ones((5, 3), int)), ": .*neither pairs nor.*columns="),
        ("g", npy([[0.5, 1]] * 3), ": .*fractions"),
        ("g", npy([[0, 1]] * 9)[:-3], ": not valid npy"),
        ("g", npy([{}, {}]), ": not valid npy"),
        ("g", b"PAR1\x15\x00", ": the parquet data is truncated"),
    ],
    ids=lambda value: None if len(value) < 12 else "",
)
def test_what_is_refused(saved, name, content, message):
    with pytest.raises(InputError, match=f"^{name}{message}"):
        read_graph(saved(name, content))


def test_arrays_may_have_further_columns_or_hold_the_labels(saved):
    edges, labels = saved("g.npy", npy([[9, 0, 1]] * 4)), saved("y.npy", npy([7, 7]))
    assert told(read_graph(edges, columns=(2, 3), labels=labels)) == "0=7 1=7 0-1"


def test_ged_is_written_as_arcs(tmp_path):
    write_graph(Graph([(1, 0)], directed=True, vertices=range(2)), tmp_path / "g.ged")
    assert told(read_graph(tmp_path / "g.ged")) == "0 1 1>0"


def test_parquet_is_read_as_its_dataframe(tmp_path):
    columns = {"to": ["b", "c,d"], "from": ["a", "b"], "type": ["up", None], "lists": [[1], [2]]}
    frame = pd.DataFrame(columns, index=[7, 3])
    frame.to_parquet(tmp_path / "g")
    expected = told(Graph(frame, directed=True))
    assert told(read_graph(tmp_path / "g", directed=True)) == expected == "a b c,d a>b=up b>c,d"


def test_molecules_are_searched_as_rdkit_searches_them(saved):
    smiles = ["CC(=O)O", "c1ccccc1O", "CCN", "OC1CC1", "CC(=O)Nc1ccc(O)cc1"]
    molecules = list(map(Chem.MolFromSmiles, smiles))
    sdf = "".join(f"m{at}{Chem.MolToMolBlock(m)}$$$$\n" for at, m in enumerate(molecules))
    lines = "".join(f"{text} m{at}\n" for at, text in enumerate(smiles))
    collections = [read_collection(saved(name, text)) for name, text in (("a", sdf), ("b", lines))]
    assert [list(each.names) for each in collections] == [["m0", "m1", "m2", "m3", "m4"]] * 2
    for query in map(Chem.MolFromSmiles, ["C=O", "CO", "c1ccccc1", "C1CC1"]):
        expected = [at for at, each in enumerate(molecules) if each.HasSubstructMatch(query)]
        assert [search(each, query) for each in (*collections, molecules)] == [expected] * 3
        matches = sum(len(each.GetSubstructMatches(query, uniquify=False)) for each in molecules)
        assert count(read_graph("a"), query) == matches


def test_an_unsound_molecule_keeps_its_place(saved):
    with pytest.warns(InputWarning, match="g.smi:2: RDKit finds 1 of the molecules unsound"):
        assert list(map(len, read_graphs(saved("g.smi", "C\nC(C)(C)(C)(C)C\nCC\n")))) == [1, 6, 2]
