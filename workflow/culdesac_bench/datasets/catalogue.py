"""The built-in datasets, and how to find a verified copy on disk.

They are protein-interaction networks, as Seoul National University distributes them under the
Apache 2.0 licence in SNUCSE-CTA/DiversityComputationTool.
"""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from culdesac import InputError

_ADDRESS = (
    "https://raw.githubusercontent.com/SNUCSE-CTA/DiversityComputationTool/"
    "88ff4158c972343011490fe9b1d303ada0cc154e/dataset/{name}/data_graph/{name}.graph"
)
_CHECKSUMS = {
    "yeast": "55092402c86154dba8babf1d6a1d50d40ae9097cf63f2c11e04830c8cc2ed7ab",
    "human": "92cd9095e51b49cbc4121283e697956a6290aa79d3117d5985713da57872f03e",
    "hprd": "16f7916eb9fb052f1fd1e37bc1c3626823af482ab87d35b923410a51590870a2",
}


class ChecksumMismatch(InputError):
    """A file is not the graph that it claims to be. No stand-in may paper over that."""


@dataclass(frozen=True)
class Dataset:
    """A graph pinned by its address and its SHA-256. On disk it is `NAME.graph`."""

    name: str
    url: str
    sha256: str

    def verify(self, path: Path, origin: str, advice: str) -> None:
        """Raise unless `path`, which came from `origin`, holds exactly this graph."""
        with path.open("rb") as file:
            found = hashlib.file_digest(file, "sha256").hexdigest()
        if found != self.sha256.lower():
            raise ChecksumMismatch(
                f"{origin} is not the {self.name} graph: its SHA-256 is {found}, "
                f"not {self.sha256}; {advice}"
            )


BUILT_IN = {
    name: Dataset(name, _ADDRESS.format(name=name), sha256) for name, sha256 in _CHECKSUMS.items()
}


def locate(dataset: Dataset, folders: Iterable[str | PathLike[str]]) -> Path | None:
    """The first `NAME.graph` in `folders`, or None. One with other bytes is an error."""
    for folder in folders:
        path = Path(folder).expanduser() / f"{dataset.name}.graph"
        if path.is_file():
            dataset.verify(path, str(path), "delete or replace it")
            return path
    return None
