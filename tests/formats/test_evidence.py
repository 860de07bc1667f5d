"""What is no edge table is read as what it is, or is refused with its name."""

import csv
import io
import random

import pandas as pd
import pytest

from culdesac import Graph, InputError, InputWarning, read_graph
from culdesac._io.formats.cutter import Lines, Splitter
from formats.telling import told

pytestmark = pytest.mark.filterwarnings("error")

PATH = "a b c a-b b-c"
CYTOSCAPE = "SUID,name,interaction\n7,p (x) (pp) q,pp\n8,q (pd) r,pd\n"
EXPORT = "_id,_labels,type,_start,_end,_type\n0,:City,big,,,\n1,:Port,small,,,\n2,:Port,big,,,\n"
EXPORT += ",,,0,1,ROAD\n"
SPACES = "User:1 Item:2 User:2 Item:1 User:1-Item:2 User:2-Item:1"
TABLES = [
    (",a,b,c,sum\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\n", PATH),
    (",a,b,c,All\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nAll,1,2,1,4\n", PATH),
    (",Total,a,b,c\nTotal,4,1,2,1\na,1,0,1,0\nb,2,1,0,1\nc,1,0,1,0\n", PATH),
    ("side,name,c,b,a\nleft,a,0,1,0\nleft,b,1,0,1\nright,c,0,1,0\n", PATH),
    (",X1.a,X2.b,c\n1-a,0,1,0\n2 b,1,0,1\nc,0,1,0\n", "1-a 2 b c 1-a-2 b 2 b-c"),
    (",all,b,c\nall,0,1,0\nb,1,0,1\nc,0,1,0\n", "all b c all-b b-c"),
    (CYTOSCAPE, "p (x) q r p (x)-q=pp q-r=pd"),
    (EXPORT, "0=City 1=Port 2=Port 0>1=ROAD"),
    (":START_ID(User),:END_ID(Item)\n1,2\n2,1\n", SPACES),
    (":START_ID(User),:END_ID(Item)\n1,7\n2,7\n", "1 7 2 1-7 7-2"),
    (":START_ID(User),:END_ID(User)\n1,2\n2,3\n", "1 2 3 1-2 2-3"),
    ("a:START_ID(User),b:END_ID,how:TYPE\n1,1,OWNS\n", "User:1 ID:1 User:1-ID:1=OWNS"),
    ("day,User.id,Item.id\n5,1,2\n6,2,1\n", SPACES),
    ("Person.id,Person.id\n1,2\n2,3\n", "1 2 3 1-2 2-3"),
    ("user_id,friend_id,weight\n1,2,0.5\n2,3,0.5\n", "1 2 3 1-2 2-3"),
    ("head,relation,tail\na,is,b\nb,has,c\n", "a b c a-b=is b-c=has"),
    ("source, target, type\na, b, up\nb , c, down\n", "a b c a-b=up b-c=down"),
    ("id,boss,type\nb,a,leads\nc,b,leads\n", "b a c b-a=leads b-c=leads"),
    ("V1,V2\nG1,G2\nG2,G3\n", "G1 G2 G3 G1-G2 G2-G3"),
    ("source,target\n1,2\n2,x\n", "1 2 x 1-2 2-x"),
    ("Var1,Var2,value\na,b,1\nb,c,1\na,c,0\n", PATH),
    ("source,target,directed\na,b,true\n", "a b a>b"),
]


@pytest.mark.parametrize(("text", "expected"), TABLES)
def test_a_file_and_its_dataframe_give_one_graph(saved, text, expected):
    assert told(read_graph(saved("g.csv", text))) == expected
    assert told(Graph(pd.read_csv("g.csv"))).replace(".0", "") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Contacts\n\na b c\na 0 2 0\nb 2 0 5\nc 0 5 0\n", PATH),
        ("Contacts\n0,1,0\n1,0,1\n0,1,0\n", "0 1 2 0-1 1-2"),
        (",V1,V2,V3\na,0,1,0\nb,1,0,1\nc,0,1,0\n", PATH),
        (",2,,9\n2,,3,\n,3,,4\n9,,4,\n", "0 1 2 3 0-1 0-3 1-2 2-3"),
        ("0.0e+00 1.0e+00 1.0e+00 2.0e+00 3.0e+00\n1 0 2 3 0\n", "0 1 2 3 0-1 0-3 1-2 2-3"),
        (",0,1,2,3,4\n0,5,6,6,7,8\n1,6,5,7,8,5\n", "5 6 7 8 5-6 5-8 6-7 7-8"),
        ('source\ttarget\tnote\na\tb\t"open\nb\tc\tshut"\n', PATH),
        ('source\ttarget\tnote\na\tb\t"never shut\nb\tc\t-\n', PATH),
        ('source\ttarget\tnote\na\tb\t"two\nlines"\nb\tc\t-\n', PATH),
        ("tensor([[0, 1, 1, 2],\n        [1, 0, 2, 1]])\n", "0 1 2 0-1 1-2"),
        ("0,1,1,2\n1,0,2,1\n", "0 1 2 0-1 1-2"),
        ("m1\tC=O\nm2\tC#N\n", "0=C 1=O 2=C 3=N 0-1=DOUBLE 2-3=TRIPLE"),
        (",a,b\n,b,c\n,a,b\n", PATH),
    ],
)
def test_what_a_table_is_read_as(saved, text, expected):
    assert told(read_graph(saved("g.txt", text))) == expected


def rows(row, count=12, head=""):
    return head + "".join(",".join(map(str, row(at))) + "\n" for at in range(count))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Id,Label\na,a\nb,b\nc,c\n", "equal in 3 of 3 rows.*label table"),
        ("id,label\n1,kinase\n2,cyclin\n", "one ID.*label table"),
        (rows(lambda i: (f"s{i}", *(i * k % 7 for k in range(8)))), "like a matrix"),
        (rows(lambda i: ("ab"[i % 2], "xy"[i % 2], *"pqrst"), 20), "as classes do"),
        ("1 2 3 4 5 6 7 8\n2 3 4 5 6 7 8 9\n5 5 5 1 1 1 2 2\n", "few rows.*transpose"),
        (",a,b,c,d\na,,x,,\nb,x,,x,\nc,,x,,x\nd,,,x,\n", "matrix has no number for 'a' and 'b'"),
        ("A -> B\nB !> C\n", ":2: 'B !> C' is a condition"),
        ("A -> B\nA.size > 5\n", ":2: 'A.size > 5' is a condition"),
        ("A -> B [weight >= 5]\n", ":1: .* is a condition"),
        ("@prefix e: <http://e.org/> .\ne:a e:p e:b .\n", "looks like Turtle"),
    ],
)
def test_what_a_table_is_refused_as(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_graph(saved("g.txt", text))


@pytest.mark.parametrize(
    ("text", "message", "edges"),
    [
        (rows(lambda i: (i, ("left", "right")[i % 2])), "label table", 12),
        (",a,b,c,age\na,0,1,0,30\nb,1,0,1,40\nc,0,1,0,9\n", "'age'. were left out", 2),
        (",a,b,c,x,y,z\na,0,1,0,1,0,0\nb,0,0,1,0,1,0\nc,0,0,0,0,0,1\n", "'x'.*read as vertices", 5),
        ("0 1 0 1\n1 0 1 2\n0 1 0 1\n1 2 1 4\n", "seems to have totals", 5),
        ("userId,movieId\n1,2\n2,1\n", "user and movie were kept apart", 2),
        ("1 5 2 7\n2 7 3 5\n", "format='peregrine'", 2),
        ("1\t2\n#N/A\t3\n", "'#N/A'", 1),
        ("1 2 7\n2 3 8\n\nSeen in May\n", "footnote", 3),
        ('a,b,"x\nb,c,y"\nb,d,z\n', "joins 2 lines", 2),
    ],
)
def test_what_is_read_with_a_warning(saved, text, message, edges):
    with pytest.warns(InputWarning, match=message):
        assert len(read_graph(saved("g.txt", text)).edges) == edges


def test_labels_for_a_dataframe_go_by_its_own_rows_and_names():
    frame = pd.DataFrame({"Var1": [" a", "b", "a"], "Var2": ["b ", "c", "c"], "value": [1, 1, 0]})
    graph = Graph(frame, {" a": "x", "b": "y", "c": "x"}, edge_labels=["up", "down", "none"])
    assert told(graph) == "a=x b=y c=x a-b=up b-c=down"


@pytest.mark.parametrize(
    ("text", "first", "expected"),
    [
        ("x\nx\ny\n", 1, "1=x 2=x 3=y 1-2 2-3"),
        ("2\n2\n1\n", 0, "0=2 1=2 2=1 0-1 1-2"),
        ("label\nx\ny\nz\n", 0, "0=x 1=y 2=z 0-1 1-2"),
        ("1\n2\n3\n4\n", 1, "1 2 3 4 1-2 2-3"),
    ],
)
def test_one_column_has_a_label_for_each_vertex_or_lists_them(saved, text, first, expected):
    edges = saved("g.txt", f"{first} {first + 1}\n{first + 1} {first + 2}\n")
    assert told(read_graph(edges, labels=saved("l.txt", text))) == expected


def test_one_column_of_the_wrong_length_is_not_taken_in_silence(saved):
    edges = saved("g.txt", "1 2\n2 3\n")
    with pytest.warns(InputWarning, match="4 rows were read as the labels of the vertices from 1"):
        read_graph(edges, labels=saved("l.txt", "x\nx\ny\ny\n"))
    with pytest.raises(InputError, match="vertex '3' has no row"):
        read_graph(edges, labels=saved("l.txt", "x\nx\n"))


@pytest.mark.parametrize("delimiter", ",;\t §")
def test_the_splitter_reads_what_pythons_csv_writes(delimiter):
    rng = random.Random(1)
    for _ in range(300):
        alphabet = 'ab,; §"é\u2003' + rng.choice("\t\n")
        texts = ("".join(rng.choices(alphabet, k=rng.randint(0, 4))) for _ in range(9))
        cells = [f"x{text}y" for text in texts]
        written = [cells[:3], cells[3:5], cells[5:]]
        quoting = (
            csv.QUOTE_ALL if delimiter == " " else rng.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
        )
        text = io.StringIO()
        csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator="\n").writerows(
            written
        )
        lines, splitter = Lines(text.getvalue().encode()), Splitter(delimiter)
        assert [lines.row(splitter)[1] for _ in written] == written
        assert (lines.number, lines.row(splitter)) == (text.getvalue().count("\n"), None)
