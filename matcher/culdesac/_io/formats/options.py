"""What a user can say about a file, and how a message tells them to say it."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypedDict

from culdesac._io.formats.snapshot import Snapshot

FilePath = str | os.PathLike[str]

# On the command line these describe one file, so each has a twin that starts with --query-.
PER_FILE = ("format", "labels", "label_field", "edge_label_field", "header", "columns", "delimiter")


class ReadKeywords(TypedDict, total=False):
    """The keywords of `read_graph` and `read_graphs`."""

    format: str | None
    labels: FilePath | None
    label_field: str | None
    header: bool | None
    columns: Sequence[str | int] | None
    delimiter: str | None
    encoding: str | None
    undirected: bool
    ignore_edge_labels: bool
    directed: bool
    edge_label_field: str | None
    wildcard: str | None
    any_size: bool


@dataclass(frozen=True)
class ReadOptions:
    """The user's keywords, then what the caller knows about the file."""

    format: str | None = None
    labels: FilePath | None = None
    label_field: str | None = None
    header: bool | None = None
    columns: Sequence[str | int] | None = None
    delimiter: str | None = None
    encoding: str | None = None
    undirected: bool = False
    ignore_edge_labels: bool = False
    directed: bool = False
    edge_label_field: str | None = None
    wildcard: str | None = None
    any_size: bool = False

    _from_flags: bool = False
    _is_query: bool = False
    _is_collection: bool = False
    _shares_labels: bool = False  # The label table serves other graphs too.
    _keeps_columns: bool = False  # Otherwise the files are read again for those.
    _snapshot: Snapshot = field(default_factory=Snapshot, compare=False)

    def spell(self, name: str, value: object = True) -> str:
        """How this user sets an option: as a flag or as a keyword."""
        if not self._from_flags:
            return f"{name}={value!r}"
        flag = flag_of(name, self._is_query)
        if isinstance(value, bool):
            return f"{flag} {'yes' if value else 'no'}" if name == "header" else flag
        if isinstance(value, tuple):
            return f"{flag} {','.join(map(str, value))}"
        return f"{flag} {value}" if str(value).isalnum() else f"{flag} {value!r}"

    def name_of(self, name: str) -> str:
        """What this user calls an option."""
        return flag_of(name, self._is_query) if self._from_flags else f"{name}="

    def spell_columns(self, indices: Sequence[int]) -> str:
        """How this user names the columns that have these indices from 0."""
        return self.spell("columns", tuple(at + 1 for at in indices))


def flag_of(name: str, is_query: bool) -> str:
    """The command-line flag for a keyword."""
    return ("--query-" if is_query and name in PER_FILE else "--") + name.replace("_", "-")
