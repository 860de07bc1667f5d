"""What a user can say about a file, and how a message tells them to say it."""

import os
from collections.abc import Sequence
from dataclasses import dataclass

FilePath = str | os.PathLike[str]

# On the command line these describe one file, so each has a twin that starts with --query-.
PER_FILE = ("format", "labels", "header", "columns", "delimiter")


@dataclass(frozen=True)
class ReadOptions:
    """The keywords of `read_graph`, and `flag_prefix`, which opens the flags of this file."""

    format: str | None = None
    labels: FilePath | None = None
    header: bool | None = None
    columns: Sequence[str | int] | None = None
    delimiter: str | None = None
    label: str | None = None
    encoding: str | None = None
    undirected: bool = False
    ignore_edge_labels: bool = False
    flag_prefix: str | None = None

    def spell(self, name: str, value: object = True) -> str:
        """How this user sets an option: as a flag, or as a keyword if there is no prefix."""
        if self.flag_prefix is None:
            return f"{name}={value!r}"
        flag = (self.flag_prefix if name in PER_FILE else "--") + name.replace("_", "-")
        if isinstance(value, bool):
            return f"{flag} {'yes' if value else 'no'}" if name == "header" else flag
        if isinstance(value, tuple):
            return f"{flag} {','.join(map(str, value))}"
        return f"{flag} {value}" if str(value).isalnum() else f"{flag} {value!r}"
