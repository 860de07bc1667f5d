import pytest

from culdesac import InputError, InputWarning
from culdesac._io.formats import read_graph, read_graphs

pytestmark = pytest.mark.filterwarnings("error")

PATH = [("NA", "1e5"), ("1e5", "007")]


def edges_of(graph):
    return [(graph.vertices[a], graph.vertices[b]) for a, b in graph.edges.tolist()]


@pytest.mark.parametrize(
    "text",
    [
        "NA,1e5\n1e5,007\n",
        "NA 1e5\n1e5    007",
        "NA\t1e5\n1e5 007\n",
        "NA\t\t1e5\n1e5\t007\n",
        "NA|1e5\n1e5|007\n",
        "NA , 1e5\n\n1e5, 007 # comment\n,\n007,1e5\n",
        '"NA","1e5"\n"1e5" ,"007"\n',
        "NA;1e5;0,5\n1e5;007;0,25\n",
        "NA 1e5 0,5\n1e5 007 0,25\n",
        "NA 1e5 {'weight': 1, 'x': 2}\n1e5 007 {}\n",
        "NA pp 1e5\n1e5 pp 007\n",
        "0.5,NA,1e5\n0.7,1e5,007\n",
        "NA,1e5,NA\n1e5,007,0.5\n",
        "NA,1e5,binds\n1e5,007,binds\n",
        "# FromNodeId\tToNodeId\n% comment\nNA\t1e5\n1e5\t007\n",
        "sep=;\nGene A;Gene B\nNA;1e5\n1e5;007\n",
        "protein1 protein2 combined_score\nNA 1e5 900\n1e5 007 400\n",
        "left,right,weight\nNA,1e5,1\n1e5,007,2\n",
        "Weight,Left,Right\n1,NA,1e5\n2,1e5,007\n",
        "Screen 4, May 2024\n\nsource,target\nNA,1e5\n1e5,007\n",
        "Results of the screen\nfrom to\nNA 1e5\n1e5 007\n",
        "Results,,\nleft,right,weight\nNA,1e5,1\n1e5,007,2\n",
        "source,target\nNA,1e5\nsource,target\n1e5,007\n",
        ",left,right\n0,NA,1e5\n1,1e5,007\n",
        '"from" "to"\n"1" "NA" "1e5"\n"2" "1e5" "007"\n',
        "Id,Source,Type,Target\n0,NA,Undirected,1e5\n1,1e5,Undirected,007\n",
    ],
)
def test_every_way_to_save_a_path_reads_the_same(saved, text):
    graph = read_graph(saved("g.txt", text))
    assert edges_of(graph) == PATH
    assert graph.labels == (None,) * 3


@pytest.mark.parametrize(
    "text",
    ["A,B\nC,D\n", "0 1\n2 3\n", "a1 b1\na2 b2\n", "node1,node2\nnode3,node4\n", "t v\nv e\n"],
)
def test_a_first_row_like_the_others_is_an_edge(saved, text):
    assert len(read_graph(saved("g.txt", text)).edges) == 2


@pytest.mark.parametrize(
    ("text", "message", "keywords"),
    [
        ("Left,Right\nNA,1e5\n1e5,007\n",
         ":1: 'Left' and 'Right'.*header=True or header=False", {"header": True}),
        ("t p q\n7 NA 1e5\n8 1e5 007\n9 007 1e5\n",
         r":1: columns 2 and 3 .*=\(2, 3\)", {"columns": (2, 3)}),
        ("NA:1e5\n1e5:007\n", ":1: expected two vertex names.*delimiter=", {"delimiter": ":"}),
        ("NA;1e5;a,b\n1e5;007;a,b\n", ":1: both commas and semi.*delimiter=", {"delimiter": ";"}),
    ],
)  # fmt: skip
def test_an_ambiguous_table_names_the_keyword_that_settles_it(saved, text, message, keywords):
    path = saved("g.txt", text)
    with pytest.raises(InputError, match=rf"^g\.txt{message}"):
        read_graph(path)
    assert edges_of(read_graph(path, **keywords)) == PATH


def test_columns_may_be_named_by_a_commented_header(saved):
    path = saved("g.tsv", "#ID\tSymbol A\tSymbol B\n1\tNA\t1e5\n2\t1e5\t007\n")
    assert edges_of(read_graph(path, columns=("Symbol A", "Symbol B"))) == PATH
    with pytest.raises(InputError, match="no column is called 'A'"):
        read_graph(path, columns=("A", "B"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("alice,bob\ncarol,dave\n", ":1: .*read as an edge.*header="),
        ("Results of the screen\na b\nb c\n", ":1: skipped this line as a title"),
        ("Our network\na\tb\nb\tc\n", ":1: skipped this line as a title"),
        ("u,v\na,b\n", ":1: .*read as an edge.*header="),
        ("2 1\n0 1\n", ":1: .*may count the vertices and edges.*header="),
        ("a,#b\n#b,c\nc,a\n", ":2: skipped as a comment"),
    ],
)
def test_a_guess_is_never_silent(saved, text, message):
    with pytest.warns(InputWarning, match=message):
        assert len(read_graph(saved("g.txt", text)).edges) == 2


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.csv", "a,b\nb,c\nc", ":3: expected vertex names.*truncated"),
        ("g.csv", "a,b,1\nb,c,2\nc,d", ":3: the file looks truncated"),
        ("g.csv", "source,target\nsource,a\n", ":1: this looks like a header.*header="),
        ("g.csv", "a,b,1\nb,,2\n", ":1: vertex 'a' has no label"),
        ("g.tsv", "a\tb\t1\nb\t\t2\n", ":2: expected vertex names"),
        ("g.txt", "a b\nb heat shock\nb c\n", ":2: this row has 3 cells"),
        ("g.csv", 'a,b\nb,"c\nc,d\n', ":2: a double quote"),
        ("g.sif", "a pp b\nb pp", ":2: expected 'A TYPE B'.*truncated"),
    ],
)
def test_bad_tables_are_refused_at_their_line(saved, name, text, message):
    with pytest.raises(InputError, match=f"^{name}{message}"):
        read_graph(saved(name, text))


@pytest.mark.parametrize(
    ("text", "hub"),
    [
        ("hub pp a b\nalone\n", "hub"),
        ("the hub\tinteracts with\ta\tb\nalone\n", "the hub"),
        ("hub;pp;a\nhub;pp;b\nalone;;\n", "hub"),
        ("source interaction target\nhub pp a\nhub pp b\nalone\n", "hub"),
    ],
)
def test_sif_has_many_targets_a_line_and_lone_vertices(saved, text, hub):
    graph = read_graph(saved("g.sif", text))
    assert graph.vertices == (hub, "a", "b", "alone")
    assert edges_of(graph) == [(hub, "a"), (hub, "b")]


def test_a_title_in_sif_is_no_vertex(saved):
    with pytest.warns(InputWarning, match=":1: skipped this line as a title"):
        assert read_graph(saved("g.sif", "My network\n\na\tpp\tb\n")).vertices == ("a", "b")


@pytest.mark.parametrize(
    ("text", "keywords"),
    [
        ("007,x\nNA,NA\n1e5,x\nlone,x\n", {}),
        ("x,007\nNA,NA\nx,1e5\nx,lone\n", {}),
        ("n,label,gene\n1,x,007\n2,NA,NA\n3,x,1e5\n4,x,lone\n", {}),
        ("lone x\n007 x\nNA NA\n1e5 x\n", {}),
        ("Families\n\nGene;Family\n007;x\nNA;NA\n1e5;x\nlone;x\n", {}),
        ("Id,Size,Label\n007,1,x\nNA,2,NA\n1e5,3,x\nlone,4,x\n", {}),
        ("Id,Size,Kind\n007,1,x\nNA,2,NA\n1e5,3,x\nlone,4,x\n", {"label_field": "Kind"}),
        ("007,1,x\nNA,2,NA\n1e5,3,x\nlone,4,x\n", {"label_field": "3"}),
    ],
)
def test_a_label_table_labels_vertices_and_adds_lone_ones(saved, text, keywords):
    graph = read_graph(saved("g.csv", "NA,1e5\n1e5,007\n"), labels=saved("l.txt", text), **keywords)
    assert graph.vertices == ("NA", "1e5", "007", "lone")
    assert graph.labels == ("NA", "x", "x", "x")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,x\nb,y\n", "g.csv:2: vertex 'c' has no row in l.csv"),
        ("a,x\nb,\nc,x\n", "l.csv:2: expected a vertex and one label"),
    ],
)
def test_bad_label_tables_are_refused_at_their_line(saved, text, message):
    with pytest.raises(InputError, match=f"^{message}"):
        read_graph(saved("g.csv", "a,b\nb,c\n"), labels=saved("l.csv", text))


@pytest.mark.parametrize(
    "text", [",label,node\n0,0,2\n1,1,0\n2,2,1\n", "class,node\n1,0\n2,1\n0,2\n"]
)
def test_a_heading_tells_the_vertices_from_other_numbers(saved, text):
    graph = read_graph(saved("g.csv", "0,1\n1,2\n"), labels=saved("l.csv", text))
    assert graph.labels == ("1", "2", "0")


def test_a_label_table_that_serves_a_folder_adds_no_vertices(saved):
    saved("set/q1.csv", "a,b\n")
    saved("set/q2.csv", "b,c\n")
    graphs = read_graphs("set", labels=saved("set/labels.csv", "a,x\nb,y\nc,z\n"))
    assert [graph.labels for graph in graphs] == [("x", "y"), ("y", "z")]
