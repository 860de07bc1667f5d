"""Run other people's programs that count, each of which must be on the PATH."""

import re
import shutil
import subprocess
import zlib
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.timing import Measured
from culdesac import Graph, InputError, write_graph

Writer = Callable[[Graph, list[int]], list[object]]  # gives the lines of a graph with these labels


def checksum(counts: Any) -> int:
    """Of an array of counts."""
    return zlib.crc32(np.array(counts, np.uint64).tobytes())


def unordered(counts: Any) -> int:
    """The same for a program that numbers the vertices anew, and drops those without edges."""
    return checksum(np.sort(counts[counts != 0]))


def orca(data: Graph) -> Measured:
    """The 73 orbits by thocevar/orca, in the time that it reports for counting."""
    with TemporaryDirectory() as folder:
        _save(data, Path(folder, "data"))
        printed = _run(folder, "orca node 5 data counts")
        counts = pd.read_csv(Path(folder, "counts"), sep=" ", header=None).to_numpy()
    return Measured(_number("total: ", printed), None, checksum(counts))


def scope(data: Graph, orbits: Sequence[tuple[Graph, int]], ours: Sequence[int] | None) -> Measured:
    """The copies at each vertex by magic62442/subgraph-counting, in the faster of its two modes.

    Its time leaves out reading, writing, and the listing of triangles that it asks for. The modes
    disagree on some orbits, so its answer is our checksum where either has that.
    """
    with TemporaryDirectory() as folder:
        _prepare_scope(data, folder)
        Path(folder, "queries").mkdir()
        for number, (query, root) in enumerate(orbits):
            _save(query, Path(folder, f"queries/{number}.txt"), f"1 {root}")
        files = [Path(folder, f"counts/{number}.txt") for number in range(len(orbits))]
        words, times, sums = "scope.out -q queries -d ranked -t triangles -r counts -b", [], []
        for mode in (" -share", ""):
            printed = _run(folder, words + mode)
            times.append(
                _number("planning time: ", printed) + _number("total execution time: ", printed)
            )
            sums.append([unordered(np.loadtxt(file, np.int64)) for file in files])
    if ours is None:
        return Measured(min(times), None, None)
    agreed = [own if own in theirs else 0 for own, *theirs in zip(ours, *sums, strict=True)]
    return Measured(min(times), None, checksum(agreed))


def scope_by_hand(data: Graph) -> Measured:
    """The program for the orbits of five vertices that SCOPE's authors tuned by hand.

    Its counts are not induced, so they are not compared.
    """
    with TemporaryDirectory() as folder:
        _prepare_scope(data, folder)
        printed = _run(folder, "5voc.out -d ranked -t triangles")
    return Measured(_number("total time: ", printed), None, None)


def fastest(data: Graph, queries: Sequence[Graph]) -> list[Measured]:
    """The estimates of SNUCSE-CTA/FaSTest, with its defaults and in the times that it reports."""
    with TemporaryDirectory() as top:
        (folder := Path(top, "dataset/data/query_graph")).mkdir(parents=True)
        write_graph(data, folder.with_name("data.graph"))
        for number, query in enumerate(queries):
            write_graph(query, folder / f"{number}.graph")
        lines = (f"{number}.graph 0 1\n" for number in range(len(queries)))
        folder.with_name("data_ans.txt").write_text("".join(lines))
        printed = _run(str(Path(top, "dataset")), "Fastest -d data")
    found = []
    for part in printed.split("Start Processing")[1:]:
        estimate = round(_number(r"Est +: ", part))
        found.append(
            Measured(_number("QueryTime +: ", part) / 1000, None, estimate, *[estimate] * 2)
        )
    return found


def mcsplit(data: Graph, query: Graph, cap: float, first: bool) -> Measured:
    """Induced matches by jamestrimble/mcsplit-si, with the faster of its heuristics A and B.

    It finds them all, or only the `first`.
    """
    is_plain = not data.directed and len(set(data.labels)) == 1
    kind, save = ("--lad", partial(_as_lad, labelled=False)) if is_plain else ("--gfd", _as_arcs)
    flags = kind if first else f"{kind} --enumerate"
    lines = (f"mcsplit-si {flags} {heuristic} query data" for heuristic in "AB")
    runs = (_matched(data, query, save, line, cap, r"Time \(ms\): +", 1e-3) for line in lines)
    return min(runs, key=lambda run: run.seconds)


def ri(data: Graph, query: Graph, cap: float, first: bool) -> Measured:
    """The same by InfOmics/RI."""
    line = f"ri36 ind {'gfd' if data.directed else 'gfu'} data query {1 if first else 2**62}"
    return _matched(data, query, _as_gfd, line, cap, "matching time: ", 1)


def glasgow(data: Graph, query: Graph, cap: float, first: bool) -> Measured:
    """The same by ciaranm/glasgow-subgraph-solver. A directed graph must have no labels."""
    kind = "directedlad" if data.directed else "vertexlabelledlad"
    flags = "--induced" if first else "--induced --count-solutions"
    line = f"glasgow_subgraph_solver {flags} --format {kind} query data"
    save = partial(_as_lad, labelled=not data.directed)
    return _matched(data, query, save, line, cap, "runtime = ", 1e-3)


def _prepare_scope(data: Graph, folder: str) -> None:
    _save(data, Path(folder, "data"))
    Path(folder, "counts").mkdir()
    _run(folder, "preprocess.out data ranked triangles")


def _save(graph: Graph, path: Path, footer: str = "") -> None:
    header = f"{len(graph)} {len(graph.edges)}"
    np.savetxt(path, graph.edges, "%d", header=header, footer=footer, comments="")


def _run(folder: str, line: str, timeout: float | None = None) -> str:
    program, *words = line.split()
    if not (path := shutil.which(program)):
        raise InputError(f"{program} is not on the PATH; docs/results.md says whose it is")
    return subprocess.check_output(
        [Path(path).absolute(), *words], cwd=folder, text=True, timeout=timeout
    )


def _number(before: str, printed: str) -> float:
    return float(re.findall(rf"{before}([\d.e+-]+)", printed)[-1])


def _matched(
    data: Graph, query: Graph, text: Writer, line: str, cap: float, time: str, unit: float
) -> Measured:
    """In the time that the program reports. It gets a second more than the `cap`, for reading."""
    codes = {label: code for code, label in enumerate({*data.labels, *query.labels})}
    with TemporaryDirectory() as folder:
        for name, graph in (("data", data), ("query", query)):
            lines = text(graph, [codes[label] for label in graph.labels])
            Path(folder, name).write_text("\n".join(map(str, lines)) + "\n")
        try:
            printed = _run(folder, line, cap + 1)
        except subprocess.TimeoutExpired:
            return Measured(cap, None, None)
    seconds = _number(time, printed) * unit
    counted = re.search(r"(?:of solutions: |found matches: |solution_count = )(\d+)", printed)
    count = int(counted[1] if counted else bool(re.search("Solution size|status = true", printed)))
    return Measured(seconds, None, count) if seconds < cap else Measured(cap, None, None)


def _as_gfd(graph: Graph, labels: list[int]) -> list[object]:
    edges = [f"{tail} {head}" for tail, head in graph.edges.tolist()]
    return ["#graph", len(graph), *labels, len(edges), *edges]


def _as_arcs(graph: Graph, labels: list[int]) -> list[object]:
    """McSplit-SI reads labels only with directions."""
    arcs = graph.edges if graph.directed else np.concatenate([graph.edges, graph.edges[:, ::-1]])
    return _as_gfd(Graph(arcs, directed=True, vertices=range(len(graph))), labels)


def _as_lad(graph: Graph, labels: list[int], labelled: bool) -> list[object]:
    heads = np.split(graph.edges[:, 1], graph.edges[:, 0].searchsorted(range(1, len(graph))))
    rows = ([label] * labelled + [len(own), *own] for label, own in zip(labels, heads, strict=True))
    return [len(graph), *(" ".join(map(str, row)) for row in rows)]
