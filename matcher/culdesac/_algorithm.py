"""What an algorithm is, for the built-in ones and for plug-ins alike."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, Protocol

import numpy as np
from numpy.typing import NDArray

from culdesac._errors import InputError
from culdesac._graph import Graph

OptionValue = bool | int | float | str
Status = Literal["complete", "limit", "timeout"]
Sink = Callable[[NDArray[np.int32]], object]

MAX_QUERY_SIZE = 1024

# What the built-in algorithms put in `Outcome.counters`, in the order of a result table.
COUNTERS = (
    "filter_seconds",
    "search_seconds",
    "futile_calls",
    "patterns_stored",
    "pattern_hits",
    "empty_failures",
    "collision_failures",
    "matching_failures",
    "restarts",
)


@dataclass(frozen=True)
class Outcome:
    """How one search ended.

    `status` is "limit" whenever `embeddings` reached the limit. `seconds` covers filtering,
    ordering and search. `calls` counts entries into the search function, those that report an
    embedding included, and is None for an algorithm that cannot tell.
    """

    embeddings: int
    status: Status
    seconds: float
    calls: int | None = None
    counters: Mapping[str, float] = field(default_factory=dict)


class Matcher(Protocol):
    """An algorithm bound to one data graph. It serves one thread at a time."""

    def run(
        self,
        query: Graph,
        *,
        limit: int | None = None,
        timeout: float | None = None,
        sink: Sink | None = None,
    ) -> Outcome:
        """Visit the embeddings of `query`, up to `limit` of them and for `timeout` seconds.

        `sink`, if given, receives them in arrays that it may keep: a row an embedding, a column
        a query vertex, each entry a position in the data graph's `vertices`.
        """


@dataclass(frozen=True)
class Option:
    """A setting of an algorithm. Its type is that of its default."""

    name: str
    default: OptionValue
    help: str
    choices: tuple[str, ...] = field(default=(), kw_only=True)
    minimum: float | None = field(default=None, kw_only=True)

    def _checked(self, value: object) -> OptionValue:
        """Convert `value`, which may be text from a command line, to this option's type."""
        kind = type(self.default)
        text = str(value)
        try:
            if kind is bool:
                return {"true": True, "false": False}[text.lower()]
            converted = kind(text)
        except (KeyError, ValueError):
            wanted = {bool: "true or false", int: "a whole number"}.get(kind, "a number")
            raise InputError(f"option {self.name} must be {wanted}, not {value!r}") from None
        if self.choices and converted not in self.choices:
            valid = ", ".join(self.choices)
            raise InputError(f"option {self.name} must be one of {valid}, not {value!r}")
        if self.minimum is not None and not float(converted) >= self.minimum:
            raise InputError(f"option {self.name} must be at least {self.minimum}, not {value!r}")
        return converted


@dataclass(frozen=True)
class Algorithm:
    """A named way to match. Publish one in the entry-point group ``culdesac.algorithms``.

    `factory(data, **options)` does all indexing of the data graph and returns a `Matcher`. An
    algorithm that sets `supports_induced` is also passed `induced`. `modules` names the modules
    and packages whose code decides its timings, so that a study reruns when they change.
    """

    name: str
    factory: Callable[..., Matcher]
    options: tuple[Option, ...] = field(default=(), kw_only=True)
    supports_induced: bool = field(default=False, kw_only=True)
    modules: tuple[str, ...] = field(default=(), kw_only=True)

    def resolve(self, options: Mapping[str, object] | None = None) -> dict[str, OptionValue]:
        """Check `options` and fill in the defaults of the rest."""
        given = options or {}
        known = {option.name: option for option in self.options}
        for name in given:
            if name not in known:
                valid = f"valid options: {', '.join(known)}" if known else "it takes none"
                raise InputError(f"algorithm {self.name} has no option {name!r}; {valid}")
        return {
            name: option._checked(given[name]) if name in given else option.default
            for name, option in known.items()
        }

    def prepare(
        self, data: Graph, options: Mapping[str, object] | None = None, *, induced: bool = False
    ) -> Matcher:
        """Bind the algorithm to `data`."""
        if self.supports_induced:
            return self.factory(data, induced=induced, **self.resolve(options))
        if induced:
            raise InputError(
                f"algorithm {self.name} cannot match induced subgraphs; culdesac, the default, can"
            )
        return self.factory(data, **self.resolve(options))


def check_query(query: Graph) -> None:
    """Refuse a query that no algorithm takes."""
    if len(query) > MAX_QUERY_SIZE:
        raise InputError(
            f"the query has {len(query):,} vertices, and the most allowed is {MAX_QUERY_SIZE:,}"
        )
    if query._looped:
        raise InputError(
            f"the query has a loop at vertex {query.vertices[query._looped[0]]!r}; "
            "loops cannot be matched, so remove it"
        )
