"""Publish finished studies to results/reference/.

The tables are copied and the figures are drawn anew from them, so the two cannot disagree.
Nothing is replaced until every study has passed every check.
"""

import argparse
import hashlib
import re
import shutil
import socket
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from culdesac import InputError
from culdesac_bench.analysis import Tables, read_tables
from culdesac_bench.analysis.bundle import OTHERS, read_bundle, write_bundle
from culdesac_bench.analysis.outputs import derived_files, files_of, outputs_of
from culdesac_bench.analysis.tables import PROVENANCE, read_provenance
from culdesac_bench.datasets.catalogue import BUILT_IN, SYNTHETIC
from culdesac_bench.figures.drawing import figures_to_save, save_figure
from culdesac_bench.results.layout import study_folder
from culdesac_bench.study import read_study
from culdesac_bench.study.continuing import publish_rows
from culdesac_bench.study.plan import latest_plan

STUDIES = ("reference", "ablation", "frontier")
_STAND_INS = {name + SYNTHETIC for name in BUILT_IN}
MOST_BYTES = 20_000_000
_ABSOLUTE_PATH = re.compile(r"""(?:^|(?<=[\s"'=])|(?<=["\s]-\w))~?/[^\s"'/]+/[^\s"']*""")


def publish(results: Path, names: Sequence[str] = STUDIES) -> int:
    """Publish studies of the folder `results`, and return how many bytes the reference then takes.

    The study `reference` goes at the top, and the other two of `STUDIES` in subfolders, as does
    a study that has the name of its paper. The rest share the tables of one subfolder.
    """
    folders = {name: results / study_folder(name).name for name in names}
    for name, folder in folders.items():
        _check_study(name, folder)
    target = results / "reference"
    with TemporaryDirectory(dir=results) as scratch:
        staged = Path(scratch, "new")
        if target.exists():
            shutil.copytree(target, staged)
        bundled = read_bundle(staged / OTHERS)
        for name, folder in folders.items():
            if name in STUDIES or read_provenance(folder)["config"].get("paper") == name:
                _stage(folder, staged if name == "reference" else staged / name)
            else:
                bundled[folder.name] = read_tables(folder)
                _draw(bundled[folder.name], staged / OTHERS / folder.name / "figures")
        if "reference" in names and latest_plan(folders["reference"]):
            publish_rows(folders["reference"], staged)
        if bundled:
            write_bundle(dict(sorted(bundled.items())), staged / OTHERS)
        size = sum(path.stat().st_size for path in staged.rglob("*") if path.is_file())
        if size > MOST_BYTES:
            raise InputError(f"the reference would take {size:,} bytes, over {MOST_BYTES:,}")
        if target.exists():
            target.replace(Path(scratch, "old"))
        staged.replace(target)
    return size


def _check_study(name: str, folder: Path) -> None:
    remedy = f"run `snakemake --cores all --config study={name}`"
    try:
        study = read_study(folder / "study.json")
        tables = read_tables(folder)
        rows = b"".join(result.table for _, result in study.results())
        is_current = tables.provenance["results_sha256"] == hashlib.sha256(rows).hexdigest()
    except InputError as error:
        raise InputError(f"study {name} is incomplete ({error}); {remedy}") from None
    if not is_current or tables.provenance["config"] != study.config:
        raise InputError(f"the tables of study {name} are older than its results; {remedy}")
    if stand_ins := sorted({row.dataset for row in tables.summary} & _STAND_INS):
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
    for path in (target / name for name in derived_files(target)):
        shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)
    target.mkdir(parents=True, exist_ok=True)
    tables = read_tables(folder)
    for name in (*files_of(outputs_of(tables.provenance["config"]), ".tsv", ".md"), PROVENANCE):
        shutil.copyfile(folder / name, target / name)
    _draw(tables, target / "figures")


def _draw(tables: Tables, output: Path) -> None:
    for name in figures_to_save(tables, output):
        save_figure(tables, name, output, with_pdf=False)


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
    parser.add_argument(
        "--studies", nargs="+", default=STUDIES, help=f"default: {' '.join(STUDIES)}"
    )
    parser.add_argument(
        "--rows",
        action="store_true",
        help="add only the rows of the study `reference`, which need not have ended",
    )
    arguments = parser.parse_args()
    results = arguments.results
    try:
        if arguments.rows:
            publish_rows(results / study_folder("reference").name, results / "reference")
            print(f"published the rows to {results}/reference")
        else:
            print(f"published {publish(results, arguments.studies):,} bytes to {results}/reference")
    except (InputError, OSError) as error:
        parser.exit(2, f"{error}\n")


if __name__ == "__main__":
    main()
