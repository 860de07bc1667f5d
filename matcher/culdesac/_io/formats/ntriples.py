"""RDF's N-Triples and N-Quads: arcs from subject to object, labelled by the predicate."""

import re

from culdesac._graph import Graph
from culdesac._io.formats.builder import Builder
from culdesac._io.formats.source import Source

_IRI = r"<[^<>\s]*>"
_NODE = rf"{_IRI}|_:[^\s<\"]*[^\s<\".]"
_LITERAL = rf'"(?:[^"\\]|\\.)*+"(?:\^\^{_IRI}|@[\w-]+)?'
_STATEMENT = rf"[ \t]*({_NODE})[ \t]*({_IRI})[ \t]*({_NODE}|{_LITERAL})[ \t]*(?:{_NODE})?[ \t]*\."
_LINE = re.compile(rf"(?:{_STATEMENT})?\s*(?:#.*\s*)?")
_ESCAPE = re.compile(
    r"\\(?:u(?![Dd][89A-Fa-f]|0000)([0-9A-Fa-f]{4})|U(000[1-9A-Fa-f][0-9A-Fa-f]{4})|.)"
)
_PLAIN = "^^<http://www.w3.org/2001/XMLSchema#string>"

MARK = rf"\A(?:\s*#.*\n)*+\s*{_STATEMENT}".encode()


def read(source: Source) -> list[Graph]:
    """Terms keep their brackets and quotes, which tell an IRI from a literal of the same text."""
    source.note_direction(True, None)
    builder = Builder(source)
    for line, text in source.lines():
        if not (found := _LINE.fullmatch(text)):
            expected = "expected 'SUBJECT PREDICATE OBJECT .'"
            raise source.error(line, f"{expected}, not {text.strip()[:60]!r}")
        if found[1]:
            tail, kind, head = map(_canonical, found.groups())
            builder.add_edge(tail, head, line, kind)
    return [builder.graph()]


def _canonical(term: str) -> str:
    """One spelling for the terms that RDF takes to be equal."""
    if "\\" in term:
        term = _ESCAPE.sub(lambda m: chr(int(m[1] or m[2], 16)) if m[1] or m[2] else m[0], term)
    return term.removesuffix(_PLAIN)
