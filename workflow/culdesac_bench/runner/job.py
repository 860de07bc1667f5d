"""What one timed set needs, and the identity of its measurements."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from functools import cache, cached_property
from itertools import islice, takewhile
from pathlib import Path
from typing import Any, Self

from culdesac import Graph, read_graph, read_graphs
from culdesac_bench.results import SetKey, Settings
from culdesac_bench.results.journal import or_infinite
from culdesac_bench.runner.digest import pair_ids, query_ids, value_digest
from culdesac_bench.runner.patterns import query_files
from culdesac_bench.runner.provenance import publishable


@dataclass(frozen=True)
class Inputs:
    """A data graph and a query set. `data` and `queries` hold a `path`, and reading options.

    The path of the queries may have wildcards. `count` keeps only the first so many queries. A
    generated set has a `recipe`, under which a query's number is its id. Any other has `named`:
    the id of each query. `known` has the published number of embeddings of some queries, by id.
    For a list of pairs, both paths are the list's, and `pairs` has those of each pattern and its
    target. If it `is_by_size`, the config names other files for each size.

    A generated or copied graph has the `recipes` that make it, in turn. Each has a `step`, its
    `arguments`, the `source` that it reads, the `source_digest`, and the `path` that it writes.
    """

    data: dict[str, Any]
    queries: dict[str, Any]
    count: int | None = None
    data_digest: str = ""
    synthetic: bool = False
    recipe: dict[str, Any] | None = None
    named: list[str] = field(default_factory=list)
    known: dict[str, int] = field(default_factory=dict)
    pairs: list[list[str]] = field(default_factory=list)
    is_by_size: bool = False
    recipes: list[dict[str, Any]] = field(default_factory=list)

    @property
    def unshuffled(self) -> tuple[dict[str, Any], str]:
        """The graph from which queries are cut, and its digest. Its shuffles have its counts."""
        found = self.data, self.data_digest
        for recipe in takewhile(lambda one: one["step"] == "shuffle", reversed(self.recipes)):
            found = recipe["source"], recipe["source_digest"]
        return found

    @cached_property
    def ids(self) -> list[str]:
        return list(map(str, range(self.count or 0))) if self.recipe else self.named

    def identified(self, queries: list[Graph] | None = None) -> Self:
        """These inputs with the ids of their queries, which are read unless given."""
        if self.recipe:
            return self
        if self.pairs:
            return replace(self, named=pair_ids(self.pairs))
        return replace(self, named=query_ids(self.read_queries() if queries is None else queries))

    def read_data(self, **changes: Any) -> Graph:
        return read_graph(**self.data | changes)

    def read_queries(self) -> list[Graph]:
        if self.pairs:
            return list(map(cache(read_graph), (pattern for pattern, _ in self.pairs)))
        return [query for _, _, query in self.read_placed()]

    def read_placed(self) -> Iterator[tuple[Path, int, Graph]]:
        """Each query, after the file or folder that holds it and its number there."""
        options = {name: value for name, value in self.queries.items() if name != "path"}
        placed = (
            (file, number, query)
            for file in query_files(self.queries["path"])
            for number, query in enumerate(read_graphs(file, **options))
        )
        return islice(placed, self.count)


@dataclass(frozen=True)
class Job:
    """One algorithm, whose code has the digest `code`, on one query set.

    If it `has_budget`, its caps are those of a first pass, and its table shows later tries too.
    `order` has the numbers of the queries to run, if not all of them in turn.
    """

    inputs: Inputs
    settings: Settings
    code: str = ""
    key: SetKey | None = None
    has_budget: bool = False
    order: tuple[int, ...] | None = None

    @cached_property
    def identity(self) -> dict[str, Any]:
        """What a measurement belongs to, beside its query. Caps only say how much to measure."""
        settings = self.settings
        return {
            "code": self.code,
            "options": value_digest([settings.algorithm, settings.options, settings.command]),
            "data": self.inputs.data_digest,
            "recipe": self.inputs.recipe,
            "limit": settings.limit,
            "round": settings.round,
            **({"induced": True} if settings.induced else {}),
        }

    @cached_property
    def digest(self) -> str:
        """The digest of `identity`, which names the journal."""
        return value_digest(self.identity)

    @cached_property
    def view_digest(self) -> str:
        """The digest of all that decides which rows the set's table shows."""
        queries = self.inputs.named or self.inputs.count
        return value_digest(
            [self.digest, queries, asdict(self.settings), *["rungs"] * self.has_budget]
        )

    @property
    def header(self) -> dict[str, Any]:
        """The first line of the journal."""
        shown = publishable(asdict(self.settings))
        definition = {name: shown[name] for name in ("algorithm", "options", "command")}
        return {"key": self.key, "identity": self.identity, **definition}

    @property
    def worst_seconds(self) -> float:
        """The most matching time that the caps allow."""
        each = or_infinite(self.settings.query_timeout)
        return min(or_infinite(self.settings.set_timeout), each * max(len(self.inputs.ids), 1))
