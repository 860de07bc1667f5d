"""Write a sheet as LaTeX that works in documents of one column and of two.

Only a float can span two columns, and a float cannot pass a page. So a long sheet becomes several.
"""

import re
import textwrap
from collections.abc import Iterator, Sequence

from culdesac_bench.analysis.cells import Bold, Heading, Sheet
from culdesac_bench.analysis.wording import TIMES

MOST_LINES = 48  # of one float
LINE_CHARACTERS = 85  # as many as fit across the narrowest usual page
MOST_WAITING = 12  # LaTeX fails if too many floats wait for a page.

_ESCAPES = str.maketrans(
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


def as_latex(sheet: Sheet) -> str:
    """The floats of `sheet`. The first has the caption and the label, and the last the notes."""
    label = "tab:" + re.sub(r"[^A-Za-z0-9_.-]", "-", sheet.label)
    kind, size = ("table", "footnotesize") if sheet.is_narrow else ("table*", "scriptsize")
    lines = [r"% Needs \usepackage{array,booktabs,graphicx} and \usepackage[T1]{fontenc}."]
    parts = list(_parts(sheet))
    for index, rows in enumerate(parts, start=1):
        caption = rf"\caption{{{_text(sheet.title)}}}\label{{{label}}}"
        continued = rf"\tablename~\ref{{{label}}}, continued\par"
        notes = sheet.notes if index == len(parts) else ()
        lines += [
            rf"\begin{{{kind}}}[tp]\centering",
            caption if index == 1 else continued,
            rf"\smallskip\{size}\setlength{{\tabcolsep}}{{4pt}}",
            *_tabular(sheet, rows),
            r"\par\smallskip\raggedright",
            *(rf"{_text(note)}\par" for note in notes),
            rf"\end{{{kind}}}",
            *[r"\clearpage"] * (index % MOST_WAITING == 0),
        ]
    return "\n".join(lines) + "\n"


def _text(text: str) -> str:
    escaped = re.sub("-(?=-)", "-{}", " ".join(text.split()).translate(_ESCAPES))
    return rf"\textbf{{\boldmath {escaped}}}" if isinstance(text, Bold) else escaped


def _parts(sheet: Sheet) -> Iterator[list[Sequence[str]]]:
    """The rows of each float. Each starts with the heading that holds there."""
    rows = [*sheet.rows]
    heading = rows.pop(0) if rows and isinstance(rows[0], Heading) else Heading(sheet.columns)
    notes = sum(len(textwrap.wrap(note, LINE_CHARACTERS)) for note in sheet.notes)
    part: list[Sequence[str]] = [heading]
    used = 0
    for index, row in enumerate(rows, start=1):
        height = _height(sheet, row) + notes * (index == len(rows))
        if used and used + height > MOST_LINES:
            yield part[:-1] if part[-1] is heading else part
            part, used = [] if isinstance(row, Heading) else [heading], 0
        heading = row if isinstance(row, Heading) else heading
        part.append(row)
        used += height
    yield part


def _height(sheet: Sheet, row: Sequence[str]) -> int:
    """About how many lines a row takes."""
    wrapped = (
        len(textwrap.wrap(cell, round(share * LINE_CHARACTERS), break_long_words=False))
        for cell, share in zip(row, sheet.columns.values(), strict=True)
        if not isinstance(share, str)
    )
    return max([1, *wrapped]) + isinstance(row, Heading)


def _tabular(sheet: Sheet, rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """It shrinks if it is wider than the line, unless the document lacks graphicx."""
    layout = "".join(
        align
        if isinstance(align, str)
        else rf">{{\raggedright\arraybackslash\hspace{{0pt}}}}p{{{align}\linewidth}}"
        for align in sheet.columns.values()
    )
    yield r"\providecommand{\resizebox}[3]{\mbox{#3}}%"
    yield r"\sbox0{\begin{tabular}{" + layout + "}"
    for index, row in enumerate(rows):
        line = " & ".join(map(_text, row)) + r" \\"
        above = r"\midrule" if index else r"\toprule"
        yield from (above, line, r"\midrule") if isinstance(row, Heading) else (line,)
    yield r"\bottomrule"
    yield r"\end{tabular}}%"
    yield r"\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi"
