"""Write the derived tables of a study beside its manifest."""

import argparse
from pathlib import Path

from culdesac import InputError
from culdesac_bench.analysis.derive import derive_tables
from culdesac_bench.analysis.sheets import write_sheets
from culdesac_bench.analysis.store import write_tables
from culdesac_bench.study import read_study


def main() -> None:
    """Run the command."""
    parser = argparse.ArgumentParser(prog="python -m culdesac_bench.analysis", description=__doc__)
    parser.add_argument("manifest", type=Path, help="the study's study.json")
    try:
        study = read_study(parser.parse_args().manifest)
        tables = derive_tables(study)
        write_tables(tables, study.folder)
        write_sheets(tables, study.folder)
    except (InputError, OSError) as error:
        parser.exit(2, f"{error}\n")


if __name__ == "__main__":
    main()
