"""What the library raises and warns about."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice

_MOST_COMPARED = 100_000  # names, which take about a second


class InputError(ValueError):
    """A graph, file or argument that cannot be used. The message is one line for the user."""


class WrongType(InputError, TypeError):
    """An argument of a type that cannot be used."""


class UnknownKey(InputError, KeyError):
    """A key that a mapping lacks."""

    __str__ = InputError.__str__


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


@contextmanager
def needing(package: str, user: str) -> Iterator[None]:
    """Wrap the import of an optional package. `user` is what cannot do without it."""
    try:
        yield
    except ImportError as error:
        raise InputError(
            f"{user} needs the package {package}, which cannot be imported ({error}); "
            f"run: pip install {package}"
        ) from None


def if_alone(missing: str) -> str:
    """The end of a message about an unknown name, if only the library is installed."""
    from importlib.util import find_spec

    advice = "install all of culdesac, from the root of its repository, in place of culdesac-core"
    return "" if find_spec("culdesac_bench") else f"; for {missing}, {advice}"


def listed(items: Sequence[object]) -> str:
    """The first few, for a message."""
    return ", ".join(map(str, items[:5])) + ", ..." * (len(items) > 5)


def near(name: object, names: Iterable[object]) -> str:
    """The end of a message about an unknown `name`: the nearest of `names`, or else the first."""
    from difflib import get_close_matches

    text = str(name).lower()
    known = {str(other).lower(): other for other in islice(names, _MOST_COMPARED)}
    found = get_close_matches(text, known, 5)
    if found[:1] == [text]:
        return f", though it has {known[text]!r}"
    shown = listed([repr(known[one]) for one in found or islice(known, 6)])
    return f"; the nearest are {shown}" if found else f"; it has {shown or 'none'}"
