"""Rows in brackets, as Python, NumPy and JSON print them: `[(0, 1), (1, 2)]`."""

import re

from culdesac._io.formats.source import Source

_CALL = re.compile(rb"(?s)(?:tensor|array)\((\[.*\])[^\]]*")
_START = re.compile(rb"\s*(?:[\[({]\s*){1,2}[^\s\[({]")
_ROW = re.compile(rb"[(\[]([^()\[\]]*)[)\]]")
_BETWEEN = b" \t\n,;[](){}"
_PAIR_OF_TUPLES = re.compile(rb"\s*\([^()]*\)[ \t,;]*\([^()]*\)[ \t]*(?:\{.*\})?\n\s*\(")
_ATTRIBUTES = re.compile(rb",\s*\{[^{}]*\}")
_QUOTED = re.compile(rb"""(?<![^\s,])'([^'"]*)'(?![^\s,])""")


def unbracket(source: Source) -> bool:
    """Give each bracketed row a line, if the file is nothing else. It is then like any table."""
    text = call[1] if (call := _CALL.fullmatch(source.text)) else source.text
    if not _START.match(text) or _PAIR_OF_TUPLES.match(text):  # Those are the names of a grid.
        return False
    if text.count(b"[") + text.count(b"(") != text.count(b"]") + text.count(b")"):
        return False
    text = _ATTRIBUTES.sub(b"", text)
    if _ROW.sub(b"", text).translate(None, _BETWEEN):
        return False
    rows = [_QUOTED.sub(rb'"\1"', b" ".join(row.split())) for row in _ROW.findall(text)]
    if is_table := any(b"," in row or b" " in row for row in rows):
        source.replace_text(b"\n".join(rows) + b"\n")
    return is_table
