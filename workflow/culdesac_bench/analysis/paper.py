"""What the harness needs to know of a paper, and how it finds one by name."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from types import ModuleType
from typing import TYPE_CHECKING, Any

from culdesac import InputError
from culdesac_bench.analysis.rows import ClaimRow
from culdesac_bench.analysis.tables import Tables
from culdesac_bench.analysis.user_files import is_file_name, load_file

if TYPE_CHECKING:
    from matplotlib.figure import Figure

AUTO = "auto"  # as a study's `paper`: the first installed one that covers it


@dataclass(frozen=True, kw_only=True)
class Paper:
    """What a paper adds to the tables and figures of a study. It never changes what is measured.

    `claims` judges it on the study's tables, and `notes` gives the lines below those verdicts.
    `headline` gives those that end a run which has the verdicts among its outputs.
    `covers` says whether a study's config has anything to judge. Each of `figures` is an output,
    in place of any general one of that name, and its docstring is its caption. `comparisons` are
    further (algorithm, baseline) pairs for the table of speed-ups.

    `algorithm` is the paper's own. Where it leaves queries unsolved, each total also gives the
    time on the others. It never makes more calls than `upper_bound`.
    """

    claims: Callable[[Tables], Iterable[ClaimRow]]
    notes: Callable[[Tables], Iterable[str]] = lambda tables: ()
    headline: Callable[[Tables], Iterable[str]] = lambda tables: ()
    covers: Callable[[Mapping[str, Any]], bool] = lambda config: True
    figures: Mapping[str, Callable[[Tables], "Figure"]] = field(default_factory=dict)
    comparisons: Sequence[tuple[str, str]] = ()
    algorithm: str | None = None
    upper_bound: str | None = None


def paper_name(config: Mapping[str, Any]) -> str | None:
    """The name or the file of a study's paper. Studies stored before version 3 name none."""
    if (name := config.get("paper", AUTO)) != AUTO:
        return name and str(name)
    return next((name for name in sorted(_installed()) if _paper(name).covers(config)), None)


def paper_of(config: Mapping[str, Any]) -> Paper:
    """A study's paper. If it has none, one that adds nothing."""
    name = paper_name(config)
    return _paper(name) if name else Paper(claims=lambda tables: (), covers=lambda config: False)


def paper_module(name: str) -> ModuleType:
    """The module that defines the paper of that name, or in that file."""
    if is_file_name(name):
        return load_file(name)
    if name not in _installed():
        valid = ", ".join([*_installed(), AUTO])
        raise InputError(f"unknown paper {name!r}; valid ones: {valid}, or the path of a .py file")
    module: ModuleType = _installed()[name].load()
    return module


def _paper(name: str) -> Paper:
    if not isinstance(paper := getattr(paper_module(name), "PAPER", None), Paper):
        raise InputError(f"paper {name}: it must define PAPER, a culdesac_bench.analysis.Paper")
    return paper


@cache
def _installed() -> dict[str, EntryPoint]:
    return {entry.name: entry for entry in entry_points(group="culdesac.papers")}
