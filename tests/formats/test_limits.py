"""A small file may not unpack to, or declare, far more than a real graph of its size."""

import bz2
import gzip
import io
import lzma
import zipfile

import pandas as pd
import pytest

from culdesac import InputError, read_graph, read_graphs
from culdesac._io.formats import limits

ROWS = b"from to\n" + b"a b\n" * 300_000


def zipped(content):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("g.txt", content)
    return stream.getvalue()


PACKINGS = {
    "gzip": gzip.compress,
    "bz2": lambda content: bz2.compress(content[:8]) + bz2.compress(content[8:40_008]) * 30,
    "xz": lambda content: lzma.compress(content, preset=1),
    "zip": zipped,
    "zip in gzip": lambda content: gzip.compress(zipped(content)),
    "parquet": lambda _: pd.DataFrame({"source": ["a"] * 300_000, "target": "b"}).to_parquet(),
}


@pytest.mark.parametrize("packing", PACKINGS)
def test_the_limit_on_unpacked_size_can_be_lifted(saved, monkeypatch, packing):
    monkeypatch.setattr(limits, "FREE_BYTES", 10**6)
    with pytest.raises(InputError, match=r"^g: the file unpacks to over 1 MB.*any_size=True"):
        read_graph(saved("g", PACKINGS[packing](ROWS)))
    assert read_graph("g", any_size=True).vertices == ("a", "b")


def test_a_large_file_that_packs_as_graphs_do_is_within_the_limit(saved, monkeypatch):
    monkeypatch.setattr(limits, "FREE_BYTES", 1000)
    path = "".join(f"{at} {at + 1}\n" for at in range(20_000)).encode()
    assert len(read_graph(saved("g", lzma.compress(path, preset=1))).edges) == 20_000


def test_edges_between_two_subgraphs_of_dot_count_as_unpacked(saved, monkeypatch):
    monkeypatch.setattr(limits, "FREE_BYTES", 1000)
    left, right = (" ".join(f"{side}{at}" for at in range(30)) for side in "ab")
    with pytest.raises(InputError, match=r"^g: the file unpacks"):
        read_graph(saved("g", f"graph {{ {{{left}}} -- {{{right}}} }}"))
    assert len(read_graph("g", any_size=True).edges) == 900


def test_gigabytes_are_refused_without_unpacking_them(saved):
    with pytest.raises(InputError, match=r"^g: the file unpacks to over 100 MB"):
        read_graph(saved("g", gzip.compress(ROWS) * 5000))


@pytest.mark.parametrize(
    "text",
    [
        "*Vertices {0}\n*Edges\n1 2\n",
        "p edge {0} 1\ne 1 2\n",
        "%%MatrixMarket matrix coordinate pattern general\n{0} {0} 1\n1 2\n",
        "{0}\n1 2\n2 3\n",
    ],
)
def test_the_limit_on_declared_size_can_be_lifted(saved, monkeypatch, text):
    with pytest.raises(InputError, match=r"^g.* cannot hold 9,999,999 vertices.*any_size=True"):
        read_graph(saved("g", text.format(9_999_999)))
    monkeypatch.setattr(limits, "FREE_VERTICES", 100)
    with pytest.raises(InputError, match="cannot hold 5,000 vertices"):
        read_graph(saved("g", text.format(5000)))
    assert len(read_graph("g", any_size=True)) == 5000


def test_the_graphs_of_a_file_share_its_limit(saved, monkeypatch):
    monkeypatch.setattr(limits, "FREE_VERTICES", 100)
    assert len(read_graphs(saved("g.s6", ":}\n" * 2))) == 2
    with pytest.raises(InputError, match="cannot hold"):
        read_graphs(saved("g.s6", ":}\n" * 20))
