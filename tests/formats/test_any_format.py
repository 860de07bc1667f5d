"""What holds for every format: round trips, encodings, gzip, and damage that never crashes."""

import gzip
import random
import unicodedata
import warnings
from itertools import combinations

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from culdesac import Graph, InputError, InputWarning
from culdesac._io.formats import read_graph, read_graphs, write_graph

SUFFIXES = ["graph", "gfu", "csv", "tsv", "edges", "sif", "graphml", "gml"]
NEEDS_LABEL_TABLE = {"csv", "tsv", "edges", "sif"}
TRICKY = ["NA", "1e5", "007", "0", "1", "t", "v", "e", "source", "target", "vertex", "label", "pp"]
TRICKY += ["{z}", "a)", "(b", "-", "N/A", "7", "7.0", "a>b", "->", "!>", "*Vertices", "undirected"]
SAMPLE = Graph([("é1", "b"), ("b", "007"), ("007", "é1")], {"é1": "ü", "b": "x", "007": "x"})

pytestmark = pytest.mark.filterwarnings("ignore:.*(holds no names|left out)")
seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=list(HealthCheck),
)
texts = st.sampled_from(TRICKY) | st.text(
    "ab1 \t\n,;|#%/\"'\\<&[é中{}().:>-", min_size=1, max_size=5
)


@st.composite
def graphs(draw, words):
    names = draw(st.lists(words, unique=True, max_size=6))
    edges = [pair for pair in combinations(names, 2) if draw(st.booleans())]
    labels = {name: draw(words) for name in names} if draw(st.booleans()) else None
    return Graph(edges, labels, vertices=names)


def contents(graph, names=None):
    names = [str(name) for name in names or graph.vertices]
    edges = {frozenset((names[a], names[b])) for a, b in graph.edges.tolist()}
    return dict(zip(names, graph.labels, strict=True)), edges


def words_for(suffix):
    """The text that a format promises to hold."""
    if suffix == "gfu":
        return texts.map(lambda text: text.replace("\n", "").strip("#,; \t") or "x")
    cells = texts.filter(lambda text: not {"\t", "\n"} <= set(text))
    return cells.map(lambda text: text.strip() or "x") if suffix in NEEDS_LABEL_TABLE else texts


@pytest.mark.parametrize("suffix", SUFFIXES)
@seeded
@given(data=st.data(), packed=st.booleans())
def test_each_format_round_trips(tmp_path, suffix, data, packed):
    graph = data.draw(graphs(words_for(suffix)))
    path = tmp_path / f"g.{suffix}{'.gz' * packed}"
    labels = tmp_path / "labels.csv" if suffix in NEEDS_LABEL_TABLE else None
    write_graph(graph, path, labels=labels)
    with warnings.catch_warnings(action="error"):
        copy = read_graph(path, labels=labels)
    assert contents(copy, graph.vertices if suffix == "gfu" else None) == contents(graph)


@pytest.mark.parametrize("suffix", ["csv", "tsv", "edges", "sif"])
def test_odd_names_and_edge_labels_are_read_back(tmp_path, suffix, effort):
    rng, path = random.Random(suffix), tmp_path / f"g.{suffix}"
    for _ in range(150 * effort):
        edges = [rng.sample(TRICKY, 2) for _ in range(rng.randint(1, 6))]
        kinds = rng.choices(TRICKY[-12:], k=len(edges)) if rng.random() < 0.5 else None
        graph = Graph(edges, None, suffix != "sif" and rng.random() < 0.3, kinds)
        if kinds is None or len(set(kinds)) > 1:  # One label on every edge may be a filler.
            write_graph(graph, path)
            with warnings.catch_warnings(action="error"):
                warnings.filterwarnings("ignore", ".*g.sif: this may be an edge table")
                copy = read_graph(path, ignore_edge_labels=not kinds)
            assert (copy.directed, labelled_edges(copy)) == (graph.directed, labelled_edges(graph))


def labelled_edges(graph):
    order = tuple if graph.directed else frozenset
    pairs = (order(graph.vertices[end] for end in edge) for edge in graph.edges)
    return set(zip(pairs, graph.edge_labels or [None] * len(graph.edges), strict=True))


@st.composite
def damaged(draw, whole):
    pieces = st.binary(max_size=3) | st.sampled_from(
        [b"\n", b" ", b'"', b",", b"\t", b"-1", b"9" * 20, b"[", b"]", b"<", b"\nt ", b"\ne 0 0\n"]
    )
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(whole)))
        end = start + draw(st.sampled_from([0, 1, 2, 8, len(whole)]))
        whole = whole[:start] + draw(pieces) + whole[end:]
    return whole


@pytest.mark.filterwarnings("ignore::culdesac.InputWarning")
@pytest.mark.parametrize("suffix", [*SUFFIXES, "graph.gz"])
@settings(seeded, max_examples=80)
@given(data=st.data(), sniffed=st.booleans())
def test_damaged_files_give_a_graph_or_one_line(tmp_path, suffix, data, sniffed):
    path, table = tmp_path / f"g.{suffix}", tmp_path / "labels.tsv"
    labels = table if suffix in NEEDS_LABEL_TABLE else None
    write_graph(SAMPLE, path, labels=labels)
    if sniffed:
        path = path.replace(tmp_path / "g")
    victim = table if labels and data.draw(st.booleans()) else path
    victim.write_bytes(data.draw(damaged(victim.read_bytes())))
    try:
        found, message = read_graphs(path, labels=labels), str(path)
    except InputError as error:
        found, message = [], str(error)
    assert message.startswith(str(tmp_path))
    assert "\n" not in message
    for graph in found:
        assert len(set(graph.vertices)) == len(graph.labels) == len(graph)
        assert all(0 <= low < high < len(graph) for low, high in graph.edges.tolist())


SAVINGS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "separate accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "code fence": lambda text: f"```text\n{text}\n```\n".encode(),
    "blank rows": lambda text: text.replace("\n", "\n\n").encode(),
    "gzip without its suffix": lambda text: gzip.compress(text.encode("utf-16"), mtime=0),
}


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("saving", SAVINGS)
def test_how_text_was_saved_makes_no_difference(tmp_path, suffix, saving):
    path = tmp_path / f"g.{suffix}"
    write_graph(SAMPLE, path)
    clean = read_graph(path)
    path.write_bytes(SAVINGS[saving](path.read_text("utf-8")))
    assert contents(read_graph(path)) == contents(clean)


@pytest.mark.parametrize("suffix", sorted(set(SUFFIXES) - {"sif"}))
def test_the_content_tells_the_format(tmp_path, suffix):
    path = tmp_path / f"g.{suffix}"
    write_graph(SAMPLE, path)
    assert contents(read_graph(path)) == contents(read_graph(path.replace(tmp_path / "g.txt")))


def test_a_stray_byte_leaves_the_rest_of_a_utf8_file_alone(saved):
    with pytest.warns(InputWarning, match="not UTF-8"):
        graph = read_graph(saved("g.csv", "a,é\n".encode() + "é,ü\n".encode("cp1252")))
    assert graph.vertices == ("a", "é", "ü")


def test_a_code_page_is_guessed_aloud_or_named(saved):
    path = saved("g.csv", "a,b\nb,Ж\n".encode("cp1251"))
    with pytest.warns(InputWarning, match="g.csv:2: .*Windows-1252.*encoding="):
        assert read_graph(path).vertices[2] == "Æ"
    assert read_graph(path, encoding="cp1251").vertices[2] == "Ж"
    with pytest.raises(InputError, match="unknown text encoding"):
        read_graph(path, encoding="klingon")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\x89PNG\r\n\x1a\n\x00\x00", "binary"),
        (b"t 1 0\n" * 1000 + b"\0" * 9, ":1001: .*binary"),
        (b"PK\x03\x04\x14", "spreadsheet"),
        pytest.param(gzip.compress(b"t 1 0\nv 0 1\n", mtime=0)[:-6], "truncated", id="gzip"),
        (b" \n", "empty"),
    ],
)
def test_files_that_are_no_text_are_refused(saved, content, message):
    with pytest.raises(InputError, match=message):
        read_graph(saved("g.graph", content))


def test_a_folder_is_read_in_natural_order(tmp_path):
    for size, name in enumerate(["q.graph", "q2.gml", "Q9.graph.gz", "q10.graphml"], 1):
        write_graph(Graph(vertices=range(size)), tmp_path / name)
    (tmp_path / ".DS_Store").write_bytes(b"\0")
    (tmp_path / "README.md").write_text("Four queries")
    with pytest.warns(InputWarning, match="README.md: skipped"):
        assert list(map(len, read_graphs(tmp_path))) == [1, 2, 3, 4]
    with pytest.raises(InputError, match="is a folder"):
        read_graph(tmp_path)
