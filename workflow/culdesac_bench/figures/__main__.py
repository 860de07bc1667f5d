"""Draw the figures of a folder of tables, and those of the studies in its subfolders."""

import argparse
from pathlib import Path

from culdesac import InputError
from culdesac_bench.analysis.store import PROVENANCE
from culdesac_bench.figures import save_figures


def main() -> None:
    """Run the command."""
    parser = argparse.ArgumentParser(prog="python -m culdesac_bench.figures", description=__doc__)
    parser.add_argument("tables", type=Path, help="a study's folder, or results/reference")
    parser.add_argument("output", type=Path, help="the folder for the PDF and PNG files")
    arguments = parser.parse_args()
    nested = sorted(path.parent for path in arguments.tables.glob(f"*/{PROVENANCE}"))
    try:
        for folder in (arguments.tables, *nested):
            save_figures(folder, arguments.output / folder.relative_to(arguments.tables))
    except (InputError, OSError) as error:
        parser.exit(2, f"{error}\n")


if __name__ == "__main__":
    main()
