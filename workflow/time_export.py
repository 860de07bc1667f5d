"""Time the export of a study, and its import with all tables and figures, for `make bench`.

`python workflow/time_export.py FOLDER` fails unless a million rows take under a minute.
"""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from culdesac_bench.study import read_study

LEAST_ROWS, MOST_SECONDS = 1_000_000, 60


def seconds_for(*words: str | Path) -> float:
    """The wall time of a `culdesac` command."""
    started = time.perf_counter()
    subprocess.run([sys.executable, "-m", "culdesac_bench", *words], check=True)
    return time.perf_counter() - started


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        file, copy = Path(scratch, "study.zip"), Path(scratch, "copy")
        exporting = seconds_for("export", sys.argv[1], file)
        importing = seconds_for("import", file, copy)
        rows = sum(len(result.rows) for _, result in read_study(copy / "study.json").results())
        print(
            f"{rows:,} rows in {file.stat().st_size / 1e6:.1f} MB: export {exporting:.1f} s, "
            f"import with {len(list(copy.glob('figures/*.pdf')))} figures {importing:.1f} s"
        )
    if rows < LEAST_ROWS or exporting + importing >= MOST_SECONDS:
        sys.exit(f"expected at least {LEAST_ROWS:,} rows in under {MOST_SECONDS} s")
