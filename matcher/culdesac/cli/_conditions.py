"""The flags --where, --where-edge and --forbid. Their text is parsed, and never evaluated."""

import argparse
import operator
import re
from collections.abc import Hashable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from culdesac._choices import AnyOf, LabelSet, NoneOf
from culdesac._conditions import edge_of
from culdesac._edges import canonical
from culdesac._errors import InputError, near
from culdesac._graph import Graph
from culdesac._labels import ANY, Flags, coded

_LABEL = "label"
_CONDITION = re.compile(r"\s*(.+?)\s*(==|!=|<=|>=|<|>|=|(?<=\s)(?:not )?in(?=\s))\s*(.+?)\s*")
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_DENIALS = ("!=", "not in")
_TRUTHS = {"true": True, "false": False}


class _Condition(NamedTuple):
    """On one query vertex, or on the edge between two. `flag` is what the user wrote."""

    flag: str
    places: tuple[int, ...]
    column: str
    sign: str
    values: list[str]


def add_condition_arguments(parser: argparse.ArgumentParser) -> None:
    for flag, metavar, text in (
        (
            "--where",
            "'A: COLUMN OP VALUE'",
            "test the image of query vertex A. OP is ==, !=, <, <=, >, >=, or 'in' or 'not in' "
            f"with values between commas. The column '{_LABEL}' replaces A's own label",
        ),
        ("--where-edge", "'A,B: COLUMN OP VALUE'", "the same for the query's edge from A to B"),
        ("--forbid", "A,B", "allow no edge from the image of A to that of B"),
    ):
        parser.add_argument(flag, metavar=metavar, action="append", default=[], help=text)


def forbidden(query: Graph, flags: argparse.Namespace) -> list[tuple[Hashable, Hashable]]:
    """`forbid` for these flags."""
    pairs = (_places(query, text, 2, f"--forbid {text}") for text in flags.forbid)
    return [(query.vertices[tail], query.vertices[head]) for tail, head in pairs]


def relabelled(query: Graph, flags: argparse.Namespace) -> Graph:
    """The query with the labels that the conditions give it."""
    choices: dict[tuple[int, ...], set[Hashable]] = {}
    for one in _conditions(query, flags):
        if one.column == _LABEL and one.sign not in _ORDERS:
            choice = NoneOf if one.sign in _DENIALS else AnyOf
            choices.setdefault(one.places, set()).add(choice(*one.values))
    chosen = {at: LabelSet(own) if len(own) > 1 else own.pop() for at, own in choices.items()}
    if any(len(places) == 1 for places in chosen):
        labels = query.labels if query._is_labelled else [ANY] * len(query)
        query = query._with(labels=coded(chosen.get((at,), own) for at, own in enumerate(labels)))
    if any(len(places) == 2 for places in chosen):
        ends, codes = query._edges.with_loops()
        names = map(query._edges.label_names.__getitem__, codes.tolist())
        kinds = coded(map(chosen.get, map(tuple, ends.tolist()), names))
        query = query._with(
            edges=canonical(ends, query.directed, *kinds)._replace(had_parallel=False)
        )
    return query


def masks(
    data: Graph | None, query: Graph, flags: argparse.Namespace
) -> tuple[dict[Hashable, Flags], dict[Hashable, Flags]]:
    """`where` and `where_edges` for the conditions on columns, which a collection does not have."""
    found: tuple[dict[Hashable, Flags], dict[Hashable, Flags]] = {}, {}
    for one in _conditions(query, flags):
        if one.column == _LABEL and one.sign not in _ORDERS:
            continue
        if data is None:
            raise InputError(
                f"{one.flag}: in a collection, only '{_LABEL}' can be tested, and not by order"
            )
        names = tuple(query.vertices[at] for at in one.places)
        own, key = (found[0], names[0]) if len(names) == 1 else (found[1], names)
        mask = _mask(data.vertex_data if len(names) == 1 else data.edge_data, one)
        own[key] = own[key] & mask if key in own else mask
    return found


def _conditions(query: Graph, flags: argparse.Namespace) -> Iterator[_Condition]:
    for name, count, texts in (("--where", 1, flags.where), ("--where-edge", 2, flags.where_edge)):
        for text in texts:
            yield _parsed(query, text, count, f"{name} {text!r}")


def _parsed(query: Graph, text: str, count: int, flag: str) -> _Condition:
    """A vertex's name may itself hold a colon, so each colon is tried."""
    faults = []
    for left, right in _splits(text, ":"):
        if found := _CONDITION.fullmatch(right):
            column, sign, rest = found.groups()
            values = rest.split(",") if sign.endswith("in") else [rest]
            try:
                places = _places(query, left, count, flag)
            except InputError as error:
                faults.append(error)
                continue
            if count == 2:
                edge_of(query, flag, tuple(query.vertices[at] for at in places))
            return _Condition(flag, places, _bare(column), sign, list(map(_bare, values)))
    example = "'A: weight >= 5'" if count == 1 else "'A,B: weight >= 5'"
    raise faults[0] if faults else InputError(f"{flag}: expected a condition such as {example}")


def _places(query: Graph, text: str, count: int, flag: str) -> tuple[int, ...]:
    """The positions of one query vertex, or of two with a comma between them."""
    position = {str(name): at for at, name in enumerate(query.vertices)}
    readings = (
        [[_bare(part) for part in parts] for parts in _splits(text, ",")]
        if count == 2
        else [[_bare(text)]]
    )
    for names in readings:
        if all(name in position for name in names):
            places = [position[name] for name in names]
            return tuple(places if query.directed else sorted(places))
    if not readings:
        raise InputError(f"{flag}: expected two query vertices, as in A,B")
    unknown = next(name for name in readings[0] if name not in position)
    raise InputError(f"{flag}: the query has no vertex {unknown!r}{near(unknown, position)}")


def _splits(text: str, mark: str) -> list[tuple[str, str]]:
    return [(text[:at], text[at + 1 :]) for at, letter in enumerate(text) if letter == mark]


def _bare(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] in "'\"" else text


def _mask(columns: Mapping[Hashable, NDArray[Any]], one: _Condition) -> Flags:
    names = {str(name): name for name in columns}
    if one.column not in names:
        raise InputError(
            f"{one.flag}: the data graph has no column {one.column!r}{near(one.column, names)}"
        )
    column = columns[names[one.column]]
    if column.dtype.kind in "iufb":
        values: list[Any] = [_number(value, one) for value in one.values]
        if one.sign in _ORDERS:
            return np.asarray(_ORDERS[one.sign](column, values[0]))
        mask = np.isin(column, values)
    elif one.sign in _ORDERS:
        raise InputError(f"{one.flag}: the column {one.column!r} does not hold only numbers")
    else:
        wanted = set(one.values)
        mask = np.fromiter((_spelt(cell) in wanted for cell in column), np.bool_, len(column))
    return ~mask if one.sign in _DENIALS else mask


def _spelt(cell: object) -> str | None:
    return None if cell is None else str(cell)


def _number(text: str, one: _Condition) -> float:
    try:
        return (
            _TRUTHS[text.lower()]
            if text.lower() in _TRUTHS
            else int(text)
            if text.lstrip("-").isdecimal()
            else float(text)
        )
    except ValueError:
        raise InputError(
            f"{one.flag}: the column {one.column!r} holds numbers, and {text!r} is none"
        ) from None
