"""Settle which file each dataset is: the user's own, a real built-in graph, or its stand-in.

A stand-in has another name in every path, so this comes before the workflow's jobs are known.
"""

import sys
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from culdesac import InputError
from culdesac_bench.datasets import (
    BUILT_IN,
    Dataset,
    Unavailable,
    download,
    locate,
    write_stand_in,
)
from culdesac_bench.runner.digest import input_digest

SYNTHETIC = "-synthetic"
RESOURCES = Path("resources")


class DataGraph(NamedTuple):
    """A dataset under its final name. `source` holds a `path` and keywords for reading it."""

    name: str
    source: dict[str, Any]
    digest: str

    @property
    def synthetic(self) -> bool:
        return self.name.endswith(SYNTHETIC)


def file_source(entry: str | Mapping[str, Any]) -> dict[str, Any]:
    """An entry of `graphs` or `query_sets` as a mapping, with `~` in its paths expanded."""
    source = {"path": entry} if isinstance(entry, str) else dict(entry)
    paths = (key for key in ("path", "labels") if key in source)
    return source | {key: str(Path(source[key]).expanduser()) for key in paths}


def obtain(name: str, config: Mapping[str, Any], *, stand_ins: bool, fetch: bool) -> DataGraph:
    """Find, download or stand in for the dataset `name`.

    Without `fetch` nothing is downloaded or written, and the answer follows what the last real
    run left behind: its stand-in if there is one, or else the hope that a download will work.
    """
    if name in config.get("graphs", {}):
        source = file_source(config["graphs"][name])
        return DataGraph(name, source, input_digest(source))
    if name.endswith(SYNTHETIC):
        return _stand_in(name.removesuffix(SYNTHETIC), write=fetch)
    dataset = BUILT_IN[name]
    try:
        path = locate(dataset, [*config["graph_folders"], RESOURCES])
        if path is None and stand_ins and not fetch and _place(name + SYNTHETIC).exists():
            return _stand_in(name, write=False)
        path = path or _download(dataset, config, fetch=fetch)
    except Unavailable as error:
        advice = f"put {name}.graph, with SHA-256 {dataset.sha256}, at {_place(name)}"
        if not stand_ins:
            raise InputError(f"{error}; this study needs the real graph: {advice}") from None
        if fetch:
            print(
                f"WARNING: {error}. Running on {name}{SYNTHETIC}, a made-up graph whose results "
                f"say nothing about the real one. For the real one, {advice}.",
                file=sys.stderr,
            )
        return _stand_in(name, write=fetch)
    return DataGraph(name, {"path": str(path)}, dataset.sha256)


def _place(name: str) -> Path:
    return RESOURCES / f"{name}.graph"


def _download(dataset: Dataset, config: Mapping[str, Any], *, fetch: bool) -> Path:
    if address := config.get("download_url"):
        dataset = replace(dataset, url=address.replace("{name}", dataset.name))
    if not config["download"]:
        raise Unavailable(
            f"{dataset.name}.graph is in none of graph_folders, and downloading it from "
            f"{dataset.url} is turned off"
        )
    if fetch:
        print(f"Downloading {dataset.name} from {dataset.url}", file=sys.stderr)
        download(dataset, _place(dataset.name))
    return _place(dataset.name)


def _stand_in(model: str, *, write: bool) -> DataGraph:
    path = _place(model + SYNTHETIC)
    if write and not path.exists():
        path.parent.mkdir(exist_ok=True)
        write_stand_in(model, path)
    source = {"path": str(path)}
    return DataGraph(model + SYNTHETIC, source, input_digest(source) if path.exists() else "")
