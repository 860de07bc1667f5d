"""`culdesac prune`: delete the measurements that a study has outgrown."""

import argparse
from pathlib import Path

from culdesac.cli import report
from culdesac_bench.analysis.wording import plural
from culdesac_bench.study.stored import unused_files


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "List what the sets of a study's last run no longer use: measurements of other code, "
        "options, graphs, limits and rounds. Nothing is deleted without --delete."
    )
    parser.add_argument("folder", metavar="FOLDER", type=Path, help="such as results/quick")
    parser.add_argument("--delete", action="store_true", help="delete those files, for good")


def execute(arguments: argparse.Namespace) -> int:
    paths = unused_files(arguments.folder)
    files = f"{plural(len(paths), 'file')}, {sum(p.stat().st_size for p in paths) / 1e6:,.1f} MB"
    for path in paths:
        print(path)
        if arguments.delete:
            path.unlink()
    report("note", f"deleted {files}" if arguments.delete else f"--delete would remove {files}")
    return 0
