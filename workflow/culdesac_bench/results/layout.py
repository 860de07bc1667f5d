"""Where a study finds and keeps its files, and the manifest that lists them."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from culdesac_bench.results import SetKey, SetResult, read_result
from culdesac_bench.results.files import parse_document, read_bytes, write_document

FORMAT = "culdesac study"
FORMAT_VERSION = 3
# Folders under results/ that hold published and redrawn output, which no run may overwrite.
RESERVED_FOLDERS = ("reference", "figures")


def path_name(name: str) -> str:
    """A user's name as one part of a path: unusual characters become +XX, byte by byte.

    >>> path_name("my graph/v1.2")
    'my+20graph+2Fv1.2'
    """
    return re.sub(
        r"^[.-]|[^\w.-]", lambda match: "".join(f"+{b:02X}" for b in match[0].encode()), name
    )


def look_for(
    name: str, folders: Iterable[str], exists: Callable[[Path], object] = Path.exists
) -> Path | None:
    """The file or folder of that name, here or else in the first of `folders` that has it."""
    paths = (Path(folder).expanduser() / Path(name).expanduser() for folder in (".", *folders))
    return next((path for path in paths if exists(path)), None)


def study_folder(name: str) -> Path:
    """The folder that the study called `name` writes to."""
    suffix = "-run" if name.lower() in RESERVED_FOLDERS else ""
    return Path("results", path_name(name) + suffix)


def query_set_name(key: SetKey) -> str:
    """The relative path, without a suffix, that names the query set of `key`."""
    return f"{path_name(key.dataset)}/{path_name(key.kind)}-{key.size}-seed{key.seed}"


def set_name(key: SetKey) -> str:
    """The relative path, without a suffix, that names the timed set `key`."""
    return f"{query_set_name(key)}/{path_name(key.algorithm)}"


@dataclass(frozen=True)
class Study:
    """One study with the top-level overrides applied.

    `folder` is results/NAME, but results/reference-run for `reference`. `keys` lists the timed
    sets in the config's order: by dataset, kind, seed, rising size, then algorithm.

    `config` is plain JSON without absolute paths, and has every one of these keys: `datasets`
    (with "-synthetic" where a stand-in is used), `sizes` (a list for each of them), `kinds`,
    `seeds`, `algorithms`, `queries`, `limit`, `query_timeout`, `set_timeout`, `memory_mb`,
    `exceptions`, `stand_ins`, `alone`, `skip_after_dnf`, `analysis`, and the `variants` and
    `commands` in use. Version 2 adds `tries`, `round`, `outputs`, `budget` and `estimates`.
    Version 3 adds `paper`, `budget_weight`, `least_cap`, and `grids` if the study runs any: each
    with its `algorithm`, `options`, and the values of its `members`, which `algorithms` lists.
    `members` has each dataset that is generated, copied or one of several limits: its `family`, the
    `values` in its name, the `names` that select it, and the `recipes` that make it from `root`.
    There `limit` may be a list, and `kinds` and `queries` may be mappings by dataset.
    A set's own caps, after exceptions, are in its record's `settings`.
    """

    name: str
    folder: Path
    config: Mapping[str, Any]
    keys: tuple[SetKey, ...]

    @property
    def algorithms(self) -> list[str]:
        """The names of the algorithms, variants and commands that are timed."""
        return list(self.config["algorithms"])

    @property
    def analysis(self) -> Mapping[str, Any]:
        """What to compare. Names that an override left out of `algorithms` are gone from it.

        `baseline` is one of `algorithms`, `scatter` a list of pairs, and `ablations` maps an
        algorithm to a list of its variants. The last two may be empty.
        """
        return dict(self.config["analysis"])

    @property
    def manifest(self) -> Path:
        """The file that `read_study` opens. It exists only if the cross-check passed."""
        return self.folder / "study.json"

    def table(self, key: SetKey) -> Path:
        """The table of one set, for `read_result`."""
        return self.folder / "sets" / f"{set_name(key)}.tsv"

    @property
    def check_log(self) -> Path:
        """The faults and warnings of the last cross-check."""
        return self.folder / "logs/cross-check.log"

    @property
    def clock_warnings(self) -> Path:
        """A file beside the tables, which exists if their times may be unfair."""
        return self.folder / "clock-warnings.txt"

    @property
    def outdated(self) -> Path:
        """Where the tables and figures of an earlier run wait until there are new ones."""
        return self.folder / "outdated"

    def log(self, key: SetKey) -> Path:
        """What the set's attempts printed."""
        return self.folder / "logs/sets" / f"{set_name(key)}.log"

    def journal(self, key: SetKey, digest: str) -> Path:
        """The journal of the set's measurements that have this identity."""
        return self.folder / "store" / f"{set_name(key)}.{digest[:16]}.journal"

    def journals(self, key: SetKey) -> list[Path]:
        """The set's journals of every identity."""
        return sorted(self.folder.glob(f"store/{set_name(key)}.{'?' * 16}.journal"))

    def results(self) -> Iterator[tuple[SetKey, SetResult]]:
        """Read the sets one by one, in the order of `keys`."""
        return ((key, read_result(self.table(key))) for key in self.keys)


def write_study(study: Study) -> None:
    """Write the manifest."""
    content = {"name": study.name, "config": study.config, "keys": study.keys}
    write_document(study.manifest, FORMAT, FORMAT_VERSION, content)


def read_study(manifest: Path) -> Study:
    """Open a stored study. Its folder may have been moved."""
    content = parse_document(read_bytes(manifest), manifest, FORMAT, FORMAT_VERSION)
    keys = tuple(SetKey(*key) for key in content["keys"])
    return Study(content["name"], manifest.parent, content["config"], keys)
