"""Publish the finished reference, ablation and frontier studies to results/reference/.

The tables are copied and the figures are drawn from the copies, so the two cannot disagree.
Nothing is replaced until all three studies have passed every check.
"""

import argparse
import re
import shutil
import socket
from pathlib import Path
from tempfile import TemporaryDirectory

from culdesac import InputError
from culdesac_bench.analysis import read_tables
from culdesac_bench.analysis.outputs import DOCUMENTS, TABLES
from culdesac_bench.analysis.provenance import results_digest
from culdesac_bench.analysis.store import PROVENANCE
from culdesac_bench.figures import save_figures
from culdesac_bench.study import read_study
from culdesac_bench.study.layout import study_folder

# Each study, and its place in the published folder.
STUDIES = {"reference": ".", "ablation": "ablation", "frontier": "frontier"}
MOST_BYTES = 3_000_000
_ABSOLUTE_PATH = re.compile(r"""(?:^|(?<=[\s"'=])|(?<=["\s]-\w))~?/[^\s"'/]+/[^\s"']*""")


def publish(results: Path) -> int:
    """Publish the studies in the folder `results`, and return how many bytes that took."""
    folders = {name: results / study_folder(name).name for name in STUDIES}
    for name, folder in folders.items():
        _check_study(name, folder)
    with TemporaryDirectory() as scratch:
        for name, place in STUDIES.items():
            _stage(folders[name], Path(scratch, place))
        files = [path for path in Path(scratch).rglob("*") if path.is_file()]
        size = sum(path.stat().st_size for path in files)
        if size > MOST_BYTES:
            raise InputError(f"the reference would take {size:,} bytes, over {MOST_BYTES:,}")
        target = results / "reference"
        for place in STUDIES.values():
            shutil.rmtree(target / place / "figures", ignore_errors=True)
        for path in files:
            copy = target / path.relative_to(scratch)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)
    return size


def _check_study(name: str, folder: Path) -> None:
    remedy = f"run `snakemake --cores all --config study={name}`"
    try:
        study = read_study(folder / "study.json")
        tables = read_tables(folder)
        is_current = tables.provenance["results_sha256"] == results_digest(study)
    except InputError as error:
        raise InputError(f"study {name} is incomplete ({error}); {remedy}") from None
    if not is_current or tables.provenance["config"] != study.config:
        raise InputError(f"the tables of study {name} are older than its results; {remedy}")
    if stand_ins := sorted({row.dataset for row in tables.summary if row.synthetic}):
        raise InputError(f"study {name} ran on synthetic data: {', '.join(stand_ins)}")
    _check_anonymous(folder / PROVENANCE)


def _check_anonymous(path: Path) -> None:
    """Every name that a table or a figure can show is in the provenance too."""
    text = path.read_text(encoding="utf-8")
    if found := _ABSOLUTE_PATH.search(text):
        raise InputError(f"{path} holds the absolute path {found[0]}; take it out of the config")
    host = socket.gethostname()
    # Keys are followed by a colon. They are ours, and a host may well be called "python".
    if re.search(rf'(?<![\w-]){re.escape(host)}(?![\w-]|":)', text):
        raise InputError(f"{path} holds this machine's name, {host}; take it out of the config")


def _stage(folder: Path, target: Path) -> None:
    target.mkdir(exist_ok=True)
    for name in (*TABLES, *DOCUMENTS):
        shutil.copyfile(folder / name, target / name)
    save_figures(target, target / "figures")


def main() -> None:
    """Run the command."""
    parser = argparse.ArgumentParser(prog="python -m culdesac_bench.publish", description=__doc__)
    parser.add_argument(
        "results",
        type=Path,
        nargs="?",
        default=Path("results"),
        help="the folder that holds the studies (default: results)",
    )
    results = parser.parse_args().results
    try:
        print(f"published {publish(results):,} bytes to {results / 'reference'}")
    except (InputError, OSError) as error:
        parser.exit(2, f"{error}\n")


if __name__ == "__main__":
    main()
