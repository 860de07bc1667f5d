"""The built-in datasets, and how to find a verified copy on disk.

Three are protein-interaction networks, as Seoul National University distributes them under the
Apache 2.0 licence in SNUCSE-CTA/DiversityComputationTool. WordNet is Princeton's, as Sun and Luo
labelled it.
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
_SYNTHETIC_CHECKSUMS = {
    "yeast": "5c993fecff98bee2d494abb689bb40ebc32e361a3515aceee9a345d56f1747df",
    "human": "155166e394092e4fc95e3a44489b284ee34c20d21246db65d96514bcb03a7966",
    "hprd": "77464ecff2ba3ab81d0fea8dbf2424d70c29506a86a5de499fac818ba1caee3e",
    "power-law-100k": "74834bd92469d2d6d1cdb653a5749de9a0f2b398df7acdb7c768fabb5cd17a88",
    "power-law-1m": "fa0fce6fe477674cea4c5a08a681a09e56e046fd7b371aa0c9c0764167bbbb04",
}


class ChecksumMismatch(InputError):
    """A file is not the graph that it claims to be. No stand-in may paper over that."""


@dataclass(frozen=True)
class Dataset:
    """A graph pinned by its SHA-256. A synthetic one has no address. On disk it is `NAME.graph`."""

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
BUILT_IN["wordnet"] = Dataset(
    "wordnet",
    "https://raw.githubusercontent.com/EricaGuoQiuyu/FlowSC/"
    "0d1206c1c7db760b09e1355fad1e816d9aaa5409/dataset/wordnet/data_graph/wordnet.graph",
    "0561e6e7fae5882ae0addbfd02ba0d4c1d8af0e1d55c24ed5cfe336154528d50",
)
SYNTHETIC = "-synthetic"
GENERATED = {
    model + SYNTHETIC: Dataset(model + SYNTHETIC, "", sha256)
    for model, sha256 in _SYNTHETIC_CHECKSUMS.items()
}


def locate(dataset: Dataset, folders: Iterable[str | PathLike[str]]) -> Path | None:
    """The first `NAME.graph` in `folders`, or None. One with other bytes is an error."""
    for folder in folders:
        path = Path(folder).expanduser() / f"{dataset.name}.graph"
        if path.is_file():
            dataset.verify(path, str(path), "delete or replace it")
            return path
    return None
