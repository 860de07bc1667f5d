"""Write a table of plain text as LaTeX, Markdown or HTML. Every string is escaped here."""

import html
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from string import Template

import pandas as pd

from culdesac_bench.analysis.wording import TIMES

_LATEX = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        # At the start of a row, these two would be read as arguments of the line break before.
        "[": "{[}",
        "*": "{*}",
        "≥": r"$\geq$",
        "≤": r"$\leq$",
        "µ": r"$\mu$",
        TIMES: r"$\times$",
    }
)
_PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>$title</title>
<style>
body { font: 14px/1.4 system-ui, sans-serif; margin: 2em; color: #222; background: #fff }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .25em .8em; text-align: left; vertical-align: top; border-bottom: 1px solid #ddd }
th { position: sticky; top: 0; background: #eee }
p { max-width: 60em }
$right
</style>
<h1>$title</h1>
$notes
$table
</html>
"""


@dataclass(frozen=True)
class Sheet:
    """A table to be read by people.

    `columns` maps each heading to its alignment: "l", "r", or for text that wraps, its share of
    the line's width.
    """

    title: str
    columns: dict[str, str | float]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str]


def render(sheet: Sheet, path: Path) -> str:
    """`sheet` in the markup that the suffix of `path` stands for."""
    return {".tex": _latex, ".md": _markdown, ".html": _html}[path.suffix](sheet)


def _frame(sheet: Sheet, escape: Callable[[str], str]) -> pd.DataFrame:
    frame = pd.DataFrame(list(sheet.rows), columns=list(sheet.columns), dtype=object)
    return frame.map(escape).rename(columns=escape)


def _latex_text(text: str) -> str:
    return re.sub("-(?=-)", "-{}", " ".join(text.split()).translate(_LATEX))


def _latex(sheet: Sheet) -> str:
    layout = "".join(
        align
        if isinstance(align, str)
        else rf">{{\raggedright\arraybackslash}}p{{{align}\linewidth}}"
        for align in sheet.columns.values()
    )
    style = _frame(sheet, _latex_text).style.hide()
    caption = _latex_text(sheet.title)
    lines = [
        r"% Needs \usepackage{array,booktabs,longtable} and \usepackage[T1]{fontenc}.",
        r"\begingroup\scriptsize\setlength{\tabcolsep}{3pt}",
        style.to_latex(column_format=layout, caption=caption, environment="longtable", hrules=True),
        *(rf"\noindent {_latex_text(note)}\par" for note in sheet.notes),
        r"\endgroup",
    ]
    return "\n".join(lines) + "\n"


def _markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&$~]", r"\\\g<0>", " ".join(text.split()))


def _markdown(sheet: Sheet) -> str:
    table = _frame(sheet, _markdown_text).to_markdown(index=False, disable_numparse=True)
    table = re.sub("-{4,}(?=[|:])", "---", re.sub(" {2,}", " ", table))  # Padding only adds bytes.
    notes = [f"- {_markdown_text(note)}" for note in sheet.notes]
    return "\n".join([f"# {_markdown_text(sheet.title)}", "", table, "", *notes]) + "\n"


def _html(sheet: Sheet) -> str:
    right = [n for n, align in enumerate(sheet.columns.values(), 1) if align == "r"]
    return Template(_PAGE).substitute(
        title=html.escape(sheet.title),
        right="\n".join(
            f"tr > :nth-child({n}) {{ text-align: right; white-space: nowrap }}" for n in right
        ),
        notes="\n".join(f"<p>{html.escape(note)}</p>" for note in sheet.notes),
        table=_frame(sheet, str).to_html(index=False, border=0),
    )
