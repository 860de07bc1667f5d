"""The names of the files that analysis writes, for the rules, the figures and publishing."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from culdesac_bench.analysis.store import PROVENANCE, ROW_TYPES

TABLES = (*(f"{name}.tsv" for name in ROW_TYPES), PROVENANCE)
DOCUMENTS = ("summary.tex", "speedups.tex", "ablation.tex", "claims.tex", "claims.md")
PAGES = tuple(
    f"report/{name}.html" for name in ("claims", "summary", "speedups", "ablation", "provenance")
)
EVERY_STUDY = ("runtime", "recursions", "algorithms", "solved", "median", "p99", "cactus")
# These figures exist only if the study's `analysis` mapping has something under the given key.
ON_REQUEST = {"scatter": "scatter", "ablation": "ablations"}


def figure_names(analysis: Mapping[str, Any]) -> list[str]:
    """The figures of a study whose config has this `analysis` mapping."""
    return [*EVERY_STUDY, *(name for name, key in ON_REQUEST.items() if analysis[key])]


def source_digest(package: str) -> str:
    """A digest of a package of the harness, as a rule's parameter: Snakemake ignores imports."""
    sources = sorted((Path(__file__).parents[1] / package).glob("*.py"))
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
