"""`culdesac study`: Snakemake, on the installed workflow, in the current folder."""

import argparse
import errno
import signal
import sys
from pathlib import Path
from typing import NoReturn

from culdesac.cli import INTERRUPTED

_PACKAGE = Path(__file__).resolve().parents[1]
# A built package carries a copy of the workflow. An editable install uses the checkout's.
_HOMES = (_PACKAGE / "pipeline", _PACKAGE.parents[1])


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [SNAKEMAKE ARGUMENTS]"
    parser.epilog = (
        "Every argument goes to Snakemake: for example --cores 2, --config study=paper, "
        "--configfile mine.yaml or --dry-run. Results appear in results/STUDY/. "
        f"The default settings are in {_snakefile().with_name('config.yaml')}".replace("%", "%%")
    )


def execute(arguments: argparse.Namespace) -> int:
    from snakemake.cli import main as snakemake

    interrupted = False

    def interrupt(*_: object) -> NoReturn:
        """Snakemake cleans up after Ctrl-C, and then ends as it does on any failure."""
        nonlocal interrupted
        interrupted = True
        raise KeyboardInterrupt

    signal.signal(signal.SIGINT, interrupt)
    sys.argv = ["snakemake", "--snakefile", str(_snakefile()), *arguments.words]
    try:
        snakemake()
    except SystemExit:
        if not interrupted:
            raise
    return INTERRUPTED if interrupted else 0


def _snakefile() -> Path:
    for home in _HOMES:
        if (home / "Snakefile").is_file():
            return home / "Snakefile"
    raise FileNotFoundError(errno.ENOENT, "the installed workflow is missing", str(_HOMES[0]))
