"""What the library raises and warns about."""

from collections.abc import Sequence


class InputError(ValueError):
    """A graph, file or argument that cannot be used. The message is one line for the user."""


class WrongType(InputError, TypeError):
    """An argument of a type that cannot be used."""


class InputWarning(UserWarning):
    """Input that was usable, but probably not what the user expects."""


class SearchTimeout(TimeoutError):
    """A search ran out of time. `embeddings` holds how many it had found: a lower bound.

    After `search`, `positions` has the graphs known to contain the query, and `undecided` those
    that may.
    """

    positions: Sequence[int] = ()
    undecided: Sequence[int] = ()

    def __init__(self, message: str, embeddings: int = 0) -> None:
        super().__init__(message)
        self.embeddings = embeddings
