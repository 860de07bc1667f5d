"""Write a table of plain text as LaTeX, Markdown or HTML. Every string is escaped here."""

import html
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from string import Template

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
.r { text-align: right; white-space: nowrap }
p { max-width: 60em }
</style>
<h1>$title</h1>
$notes
<table>
$rows
</table>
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


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _latex_text(text: str) -> str:
    return re.sub("-(?=-)", "-{}", _one_line(text).translate(_LATEX))


def _latex(sheet: Sheet) -> str:
    def line(cells: Sequence[str]) -> str:
        return " & ".join(map(_latex_text, cells)) + r" \tabularnewline"

    layout = "".join(
        align if isinstance(align, str) else rf">{{\raggedright}}p{{{align}\linewidth}}"
        for align in sheet.columns.values()
    )
    lines = [
        r"% Needs \usepackage{array,booktabs,longtable} and \usepackage[T1]{fontenc}.",
        r"\begingroup\scriptsize\setlength{\tabcolsep}{3pt}",
        rf"\begin{{longtable}}{{{layout}}}",
        rf"\caption{{{_latex_text(sheet.title)}}} \tabularnewline",
        *(
            part
            for end in (r"\endfirsthead", r"\endhead")
            for part in (r"\toprule", line(list(sheet.columns)), rf"\midrule {end}")
        ),
        r"\bottomrule \endfoot",
        *map(line, sheet.rows),
        r"\end{longtable}",
        *(rf"\noindent {_latex_text(note)}\par" for note in sheet.notes),
        r"\endgroup",
    ]
    return "\n".join(lines) + "\n"


def _markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&$~]", r"\\\g<0>", _one_line(text))


def _markdown(sheet: Sheet) -> str:
    def line(cells: Sequence[str]) -> str:
        return "| " + " | ".join(map(_markdown_text, cells)) + " |"

    rule = "|" + "".join("--:|" if align == "r" else "---|" for align in sheet.columns.values())
    table = [line(list(sheet.columns)), rule, *map(line, sheet.rows)]
    notes = [f"- {_markdown_text(note)}" for note in sheet.notes]
    return "\n".join([f"# {_markdown_text(sheet.title)}", "", *table, "", *notes]) + "\n"


def _html(sheet: Sheet) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        styles = (' class="r"' if align == "r" else "" for align in sheet.columns.values())
        pairs = zip(styles, map(html.escape, cells), strict=True)
        return "<tr>" + "".join(f"<{tag}{style}>{cell}</{tag}>" for style, cell in pairs) + "</tr>"

    return Template(_PAGE).substitute(
        title=html.escape(sheet.title),
        notes="\n".join(f"<p>{html.escape(note)}</p>" for note in sheet.notes),
        rows="\n".join([line("th", list(sheet.columns)), *(line("td", row) for row in sheet.rows)]),
    )
