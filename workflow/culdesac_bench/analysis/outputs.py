"""The outputs that a study can ask for, and their files."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from culdesac_bench.analysis import paper
from culdesac_bench.datasets.catalogue import SYNTHETIC

PROVENANCE = "provenance.json"
BY_SIZE = ("runtime", "recursions", "algorithms", "solved", "median", "p99")
FIGURES = (*BY_SIZE, "cactus", "scatter", "ablation")
SHEETS = ("claims", "summary", "speedups", "ablation")
TABLES = (*SHEETS, "totals", "cactus", "scatter")
OUTPUTS = tuple(dict.fromkeys([*SHEETS, *FIGURES, "totals"]))
_FROM_TOTALS = {"claims", "runtime", "recursions", "algorithms"}

Config = Mapping[str, Any]


def sensible_outputs(study: Config) -> list[str]:
    """The study's `outputs`, with the tables they need, less those that would show nothing."""
    analysis, names = study["analysis"], set(study["algorithms"])
    is_papers = (
        not study["induced"]
        and any(name.removesuffix(SYNTHETIC) in paper.LARGEST for name in study["datasets"])
        and not names.isdisjoint([*paper.ALGORITHMS, paper.UNPRUNED])
        and not set(study["kinds"]).isdisjoint(paper.KINDS)
    )
    has_content = {
        "claims": is_papers,
        "speedups": len(names) > 1,
        "scatter": analysis["scatter"],
        "ablation": analysis["ablations"],
        **dict.fromkeys(BY_SIZE, any(len(sizes) > 1 for sizes in study["sizes"].values())),
    }
    asked = {"summary", *study["outputs"]}
    if study["estimates"] or any(has_content[name] for name in asked & _FROM_TOTALS):
        asked.add("totals")
    return [name for name in OUTPUTS if name in asked and has_content.get(name, True)]


def wanted(config: Config) -> list[str]:
    """The outputs of a stored study. Version 1 had no list, and made all that it could."""
    analysis = config["analysis"]
    has_content = {
        "scatter": analysis["scatter"],
        "ablation": analysis["ablations"],
        "totals": False,
    }
    return list(config.get("outputs") or (n for n in OUTPUTS if has_content.get(n, True)))


def table_files(outputs: list[str]) -> list[str]:
    """The files from which the figures are drawn."""
    return [*(f"{name}.tsv" for name in TABLES if name in outputs), PROVENANCE]


def documents(outputs: list[str]) -> list[str]:
    """The tables for papers."""
    return [f"{n}.tex" for n in SHEETS if n in outputs] + ["claims.md"] * ("claims" in outputs)


def pages(outputs: list[str]) -> list[str]:
    """The tables for the report."""
    return [
        f"report/{name}.html"
        for name in (*SHEETS, "provenance")
        if name in (*outputs, "provenance")
    ]


def figure_names(outputs: list[str]) -> list[str]:
    """The outputs that are figures."""
    return [name for name in FIGURES if name in outputs]


# All that a study's folder can hold of them.
DERIVED = (*table_files([*OUTPUTS]), *documents([*OUTPUTS]), "report", "figures")


def source_digest(package: str) -> str:
    """A digest of a package of the harness, as a rule's parameter: Snakemake ignores imports."""
    sources = sorted((Path(__file__).parents[1] / package).glob("*.py"))
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
