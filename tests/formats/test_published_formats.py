"""What each of the field's formats can say beyond bare edges, and how it is refused."""

import bz2
import io
import json
import lzma
import random
import warnings
import zipfile

import openpyxl
import pytest

from culdesac import InputError, InputWarning, count, read_graph, read_graphs
from culdesac._io.formats import table
from formats.telling import told

pytestmark = pytest.mark.filterwarnings("error")


YED = """<graphml xmlns:y="y"><key id="d" for="node" yfiles.type="nodegraphics"/>
<key id="e" for="edge" yfiles.type="edgegraphics"/><graph edgedefault="directed">
<node id="g"><data key="d"><y:GroupNode><y:NodeLabel>Folder</y:NodeLabel></y:GroupNode></data><graph>
<node id="g::a"><data key="d"><y:ShapeNode><y:NodeLabel>X<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>
<edge source="g::a" target="b"><data key="e"><y:ArcEdge><y:EdgeLabel>up</y:EdgeLabel></y:ArcEdge></data></edge>
</graph></node>
<node id="b"><data key="d"><y:ShapeNode><y:NodeLabel>Y</y:NodeLabel></y:ShapeNode></data></node>
</graph></graphml>"""  # noqa: E501
GEXF = """<gexf><graph defaultedgetype="directed"><attributes class="node">
<attribute id="0" title="kind"><default>x</default></attribute></attributes><nodes>
<node id="1" label="P"><attvalues><attvalue for="0" value="y"/></attvalues></node><node id="2" label="Q"/>
</nodes><edges><edge source="1" target="2" type="mutual" label="up"/></edges></graph></gexf>"""  # noqa: E501
CYJS = {
    "elements": {
        "nodes": [{"data": {"id": "7", "name": "P"}}, {"data": {"id": "8", "name": "Q"}}],
        "edges": [{"data": {"id": "9", "source": "7", "target": "8", "interaction": "pd"}}],
    }
}
D3 = {
    "nodes": [{"name": "P", "group": 1}, {"name": "Q", "group": 2}],
    "links": [{"source": 1, "target": 0}],
}
BIOGRID_1 = "Brief description of the file\n\n" + "A line on a column\n" * 20
BIOGRID_1 += "INTERACTOR_A\tINTERACTOR_B\tOFFICIAL_SYMBOL_A\tOFFICIAL_SYMBOL_B\n"
BIOGRID_1 += "Y1\tY2\tP\tQ\n" * 40
MITAB = "#ID(s) interactor A\tID(s) interactor B\tNegative\nu:P\tu:Q\tfalse\nu:Q\tu:R\ttrue\n"


@pytest.mark.parametrize(
    ("text", "keywords", "expected"),
    [
        ("2\n2 0 1\n1 0\n", {}, "0 1 0-1 0-0"),
        ("2\n5 1 1\n6 1 0\n", {}, "0=5 1=6 0-1"),
        ("2\n5 1 1 7\n6 0\n", {}, "0=5 1=6 0>1=7"),
        ("% weights\n3 1 011\n4 2 9\n5 1 9\n6\n", {}, "1 2 3 1-2"),
        ("3 1\n\n3\n2\n", {}, "1 2 3 2-3"),
        ("p edge 3 2\nn 2 5\ne 1 2\ne 2 1\n", {}, "1=0 2=5 3=0 1-2"),
        ("p sp 2 1\na 2 1 40\n", {}, "1 2 2>1"),
        ("a>b,red\nb,c,blue\na,,x\nb,,x\nc,,y\n", {}, "a=x b=x c=y a>b=red b>c=blue c>b=blue"),
        ("c.35G>A,KRAS\nc.38G>A,KRAS\n", {}, "c.35G>A KRAS c.38G>A c.35G>A-KRAS KRAS-c.38G>A"),
        (
            '*Vertices 3\n1 "P Q" 0.1 0.2\n2 R\n3 S\n*Arcslist\n1 2 3\n*Edges\n',
            {},
            "P Q R S P Q>R P Q>S",
        ),
        ('*Vertices 2\n*Edges :1 "likes"\n1 2\n', {}, "1 2 1-2=likes"),
        ("*Vertices 3 1\n*Matrix\n0 2.5\n", {}, "1 2 3 1-3"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n2 1 0.5\n", {}, "1 2 2>1"),
        ("% bip\n1 1\n2 1\n", {}, "left:1 right:1 left:2 left:1-right:1 right:1-left:2"),
        ("% sym unweighted\n1 2\n", {"directed": True}, "1 2 1-2"),
        ("3\n0 1\n", {}, "0 1 2 0-1"),
        ("3 3 1\n1 2\n", {}, "1 2 3 1-2"),
        ("3 1\n0 1\n", {"header": True}, "0 1 2 0-1"),
        ("a -> b\nb -> c\n", {}, "a b c a>b b>c"),
        ("a is b\nb has c\n", {}, "a b c a-b=is b-c=has"),
        ("subject,predicate,object\na,is,b\n", {}, "a b a-b=is"),
        ("to,from\nb,a\n", {"directed": True}, "a b a>b"),
        (",a,b\nb,0,0\na,0,0.5\n", {}, "b a a>b"),
        (",x,y,z\np,1,0,0\nq,0,0,2\n", {"format": "matrix"}, "p q x y z p-x q-z"),
        ("a b 1\nb c 0\n", {"format": "entries"}, "a b c a-b"),
        ("a: [b, c]\nb: []\n", {}, "a b c a-b a-c"),
        ("[[0, 1, 0], [1, 0, 0], [0, 0, 0]]", {}, "0 1 2 0-1"),
        ("source,target,weight\n0,1,2\n1,2,3\n2,3,4\n", {}, "0 1 2 3 0-1 1-2 2-3"),
        (",0,1\n0,0,1\n1,1,2\n", {}, "0 1 2 0-1 1-2"),
        ("1 2\n1 3 0.5\n2 3 0.7\n", {}, "1 2 3 1-2 1-3 2-3"),
        ("n1,n2,w\n0,1,1\n0,2,1\n", {}, "0 1 2 0-1 0-2"),
        ("0 1 1\n0 2 1\n", {}, "0 1 2 0-1 0-2"),
        ('"","V1","V2"\n"1",0,1\n"2",1,0\n', {}, "1 2 1-2"),
        ("3\n0 1 0\n1 0 0\n0 0 0\n", {}, "0 1 2 0-1"),
        ("u>v,x\nu>w,y\n", {"format": "glasgow"}, "u v w u>v=x u>w=y"),
        ("u,v\nu,,A\nv,,B\n", {}, "u=A v=B u-v"),
        ("db:P\tdb:Q" + "\ttaxid:1" * 13 + "\n", {}, "db:P db:Q db:P-db:Q"),
        ("*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1\n", {}, "1 2 1-2"),
        (YED, {}, "g::a=X b=Y g::a>b=up"),
        (GEXF, {"label_field": "kind"}, "P=y Q=x P>Q=up Q>P=up"),
        (json.dumps(CYJS), {}, "P Q P-Q=pd"),
        (json.dumps(D3), {"label_field": "group"}, "P=1 Q=2 P-Q"),
        (BIOGRID_1, {}, "Y1 Y2 Y1-Y2"),
        (MITAB, {}, "u:P u:Q u:R u:P-u:Q"),
        ("#node1\tnode2\tnode1_string_id\tscore\nP\tQ\t9606.E1\t0.9\n", {}, "P Q P-Q"),
    ],
)
def test_what_a_file_says(saved, text, keywords, expected):
    assert told(read_graph(saved("g", text), **keywords)) == expected


@pytest.mark.parametrize(
    ("text", "message", "keywords", "expected"),
    [
        (
            "t,p,q\n7,1,2\n8,2,3\n9,3,1\n",
            r"columns=\(2, 3\)",
            {"columns": (2, 3)},
            "1 2 3 1-2 1-3 2-3",
        ),
        (
            "a is b\nc is d\n",
            r"columns=\(1, 3\) with edge_label_field='2'",
            {"columns": (1, 3), "edge_label_field": "2"},
            "a b c d a-b=is c-d=is",
        ),
        (
            "1 2 3 4\n2 5 6\n3 7\n",
            "format='adjlist'",
            {"format": "adjlist"},
            "1 2 3 4 5 6 7 1-2 1-3 1-4 2-5 2-6 3-7",
        ),
        ("a b\nb c\nd\n", "format='adjlist'", {"format": "adjlist"}, "a b d c a-b b-c"),
    ],
)
def test_the_advice_of_a_refusal_leads_to_the_graph(saved, text, message, keywords, expected):
    with pytest.raises(InputError, match=message):
        read_graph(saved("g.txt", text))
    assert told(read_graph("g.txt", **keywords)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3\n2 1 2\n2 0 2\n2 0", ":4: expected 3 lines"),
        ("p edge 3 3\ne 1 2\n", ":1: the header declares 3 edges"),
        ("p edge 2 1\ne 0 1\n", ":2: expected 2 vertices from 1 to 2"),
        ("p edge 2000000000 0\n", ":1: a file of this size"),
        ("*Vertices 2\n*Arcs\n1 2\n*Edges\n1 2\n", ":5: .*both directed and undirected"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n", ": not valid mtx"),
        (">>graph6<<Dw\n", ":1: expected a whole graph"),
        ('{"rows": 7}', ":1: expected JSON with 'nodes'"),
        ('{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]}', ": .*not declared"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', ":1: the file declares entities"),
        ("<graphml><graph><hyperedge/></graph></graphml>", ":1: hyperedges"),
        ("<?xml version='1.0'?>\n<html/>", ":2: expected <graphml>"),
        ("gene,score\nP,1\nQ,2\n", ":1: column 2 seems to hold scores"),
        ("(0, 0) (0, 1)\n(0, 1) (1, 1)\n", ":1: .*pieces of something else"),
        (",x,y,z\na,1,0,1\nb,0,1,1\n", ":1: .*like a matrix; pass format='matrix'"),
        ("nodedef>name VARCHAR\na\n", ":1: this looks like GDF"),
        pytest.param("graph [ " + "a [ " * 10**5, ": .*nested too deeply", id="deep gml"),
        pytest.param('{"nodes": ' + "[" * 10**5, ": .*nested too deeply", id="deep json"),
        pytest.param("<graphml>" + "<graph>" * 10**5, ":1: .*nested over", id="deep xml"),
        pytest.param("[" * 10**5 + "]" * 10**5, ":1: expected", id="deep brackets"),
    ],
)
def test_what_is_refused(saved, text, message):
    with pytest.raises(InputError, match=f"^g{message}"), warnings.catch_warnings(action="ignore"):
        read_graph(saved("g", text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# Nodes: 3 Edges: 3\n1 2\n", "declares 3 edges"),
        ("40 90\n" + "".join(f"{v} {v + 1}\n" for v in range(30)), "may be truncated"),
        ("source,target\na,-\na,b\n", "skipped 1 rows"),
        ("source,target\n1,2\n2.0,3\n", "2.0 and 2 are two vertices"),
        ("source,target,weight\na,b,0\nb,c,2\n", "format='entries'"),
        ("TF,target,source\nP,Q,db\nQ,P,db\nR,P,web\n", r"columns=\(1, 2\)"),
        ("alice knows bob\n", r"columns=\(1, 3\)"),
        ("u>v,x\nu>w,y\n", "read as glasgow"),
        ("1 20 300\n2 30 400\n", "no two columns share"),
        ("%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 1\n", "two sides"),
    ],
)
def test_what_draws_a_warning(saved, text, message):
    with pytest.warns(InputWarning, match=message):
        read_graph(saved("g", text))


def test_a_clique_in_lad_is_no_matrix(saved):
    rows = (" ".join(map(str, [9, *(w for w in range(10) if w != v)])) for v in range(10))
    assert len(read_graph(saved("g", "10\n" + "\n".join(rows))).edges) == 45


def test_files_of_many_graphs(saved):
    assert list(map(told, read_graphs(saved("g", "A_\n:Bd\n")))) == ["0 1 0-1", "0 1 2 0-1 1-2"]
    two = '<graphml><graph><node id="a"/></graph><graph><node id="b"/></graph></graphml>'
    assert list(map(told, read_graphs(saved("g", two)))) == ["a", "b"]


def test_other_packings(saved):
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as packing:
        packing.writestr("net.txt", "a b\n")
        packing.writestr("readme.html", "An edge")
    for content in (bz2.compress(b"a b\n"), lzma.compress(b"a b\n"), archive.getvalue()):
        assert told(read_graph(saved("g", content))) == "a b a-b"


def test_a_workbook_may_hold_the_edges_and_the_labels(tmp_path):
    book = openpyxl.Workbook()
    sheets = {
        "Nodes": [("id", "label"), (1.0, "x"), ("b c", "y")],
        "Edges": [("from", "to"), (1, "b c")],
    }
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path := tmp_path / "g.xlsx")
    assert told(read_graph(path, labels=path)) == "1=x b c=y 1-b c"


def test_whole_numbers_match_as_doubles_only_where_no_other_label_does(saved):
    data = read_graph(saved("d.graph", "t 3 0\nv 0 1.0\nv 1 2\nv 2 2.0\n"))
    for label, expected in (("1", 1), ("2", 1), ("2.0", 1), ("1.00", 1)):
        assert count(data, read_graph(saved("q.graph", f"t 1 0\nv 0 {label}\n"))) == expected


def test_rows_in_bulk_agree_with_rows_one_at_a_time(saved, monkeypatch):
    def outcome(delimiter):
        warnings.simplefilter("ignore")
        try:
            return told(
                read_graph(
                    "g", columns=(1, 2), edge_label_field="3", header=False, delimiter=delimiter
                )
            )
        except InputError as error:
            return str(error)

    rng, graphs = random.Random(1), 0
    plain = ["a", "b", "7", "é", "a long name", "a-longer-name", "中"]
    odd = [
        "",
        " ",
        " a ",
        '"a"',
        '" b"',
        '"a,b"',
        'x"y',
        '"x""y"',
        "#",
        "a #b",
        "a # b",
        "%",
        "\u2003a",
    ]
    for _ in range(600):
        delimiter = rng.choice(",\t ;")
        rows = [rng.choices(plain * 5 + odd, k=rng.choice([2, 3, 3, 4])) for _ in range(4)]
        saved("g", "".join(delimiter.join(row) + "\n" for row in rows))
        with monkeypatch.context() as patch:
            patch.setattr(
                table.Table,
                "irregular_rows",
                lambda self, _, line, __: (row for row in self if row[0] >= line),
            )
            expected = outcome(delimiter)
        assert outcome(delimiter) == expected, rows
        graphs += not expected.startswith("g:")
    assert graphs > 200


def test_a_large_table_is_judged_by_rows_from_all_over(saved):
    """Its first rows all have one source, and share names only with the weights."""
    rng = random.Random(1)
    edges = [(0, v) for v in range(1, 400)] + [
        tuple(rng.sample(range(9000), 2)) for _ in range(30_000)
    ]
    graph = read_graph(saved("g", "".join(f"{a}\t{b}\t{a * b % 9 + 1}\n" for a, b in edges)))
    found = {frozenset(int(graph.vertices[end]) for end in edge) for edge in graph.edges.tolist()}
    assert found == set(map(frozenset, edges))
