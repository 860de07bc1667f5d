"""Which attributes say something of a vertex or an edge, and are named if a match ignores them."""

import re
import shlex
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import groupby
from typing import Any

from culdesac._graph import Origin

Attributes = Mapping[Any, Any]

# These say what an item is called, how it is drawn, or how it was generated.
_NO_MEANING = re.compile(
    r"(?i)|[_@]?id|index|key|name|suid|selected|shared[ _](name|interaction)"
    r"|_graphml_\w+_id|_nx_name|edge id|parent|timeset|r|g|b|x|y|z|pos|position|size"
    r"|(label)?graphics|bipartite|subset"
)
_MOST_NAMED = 20
_WEIGHT = re.compile(r"(?i)weight|value|\d+")


@lru_cache(maxsize=1024)
def _has_meaning(name: object) -> bool:
    return not _NO_MEANING.fullmatch(str(name))


def is_telling(name: object, value: object) -> bool:
    """Programs write the weight 1 on edges that have none."""
    if value is None or (isinstance(value, str) and not value) or not _has_meaning(name):
        return False
    is_one = isinstance(value, str | float | int) and value in (1, "1", "1.0")
    return not (is_one and _WEIGHT.fullmatch(str(name)))


def unused_attributes(items: Sequence[Attributes], *used: object) -> tuple[str, ...]:
    """Those that some item has, other than the `used` ones."""
    names = (name for name in set().union(*items) if name not in used and _has_meaning(name))
    return tuple(sorted(str(name) for name in names if _tells_somewhere(name, items)))


def _tells_somewhere(name: object, items: Sequence[Attributes]) -> bool:
    """A run of one value, such as a default weight, is looked at once."""
    runs = groupby((values.get(name) for values in items), id)
    return any(is_telling(name, next(run)) for _, run in runs)


def unused_warning(data: Origin, query: Origin, keyword: str, is_converted: bool) -> str | None:
    """Name what the query has beside its `label` or its `edge_label`, whichever `keyword` is.

    The keyword has no effect on a query that `is_converted` to a `Graph` already.
    """
    items, names, in_data = "edges", query.edge_attributes, data.edge_attributes
    if keyword == "label":
        items, names, in_data = "nodes", query.node_attributes, data.node_attributes
    if not names:
        return None
    called = (
        f"column {n}" if n.isdecimal() else f"the attribute {n!r}" for n in names[:_MOST_NAMED]
    )
    listed = ", ".join(called) + " and more" * (len(names) > _MOST_NAMED)
    message = f"the query's {items} have {listed}, which {'are' if names[1:] else 'is'} not matched"
    usable = sorted((n for n in names if n not in query.unusable), key=lambda n: n not in in_data)
    if not usable:
        return message
    name, flag = usable[0], f"--{keyword.replace('_', '-')}-field"
    if query.notation:
        return (
            f"{message}; to match {name!r}, read the files with {flag} {shlex.quote(name)} or "
            f"{keyword}_field={name!r}; to ignore it, give that option an empty value"
        )
    how = "convert the graphs with" if is_converted else "pass"
    return f"{message}; {how} {keyword}={name!r} to match it, or {keyword}=None to ignore it"
