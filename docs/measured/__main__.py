"""Write the measured tables into the manual. Run it at the top of the checkout."""

import argparse
import re
import sys
from difflib import unified_diff
from pathlib import Path

from docs.measured import calls, paper, speed, techniques

_BLOCK = re.compile(r"^(<!-- measured: (.+) -->\n)(?:.+\n)*", re.MULTILINE)
_TABLES = vars(calls) | vars(paper) | vars(speed) | vars(techniques)


def _made(block: re.Match[str]) -> str:
    name, *arguments = block[2].split()
    return f"{block[1]}{_TABLES[name](*arguments)}\n"


parser = argparse.ArgumentParser(prog="python -m docs.measured", description=__doc__)
parser.add_argument(
    "pages", nargs="*", type=Path, default=[Path("README.md"), *Path("docs").glob("*.md")]
)
parser.add_argument(
    "--check", action="store_true", help="only show the differences, and fail on any"
)
given = parser.parse_args()
differences: list[str] = []
for page in given.pages:
    old = page.read_text("utf-8")
    if (new := _BLOCK.sub(_made, old)) != old and not given.check:
        page.write_text(new, "utf-8")
    elif new != old:
        differences += unified_diff(old.splitlines(), new.splitlines(), str(page), lineterm="", n=0)
sys.exit("\n".join(differences) or None)
