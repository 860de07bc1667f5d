"""What the library raises and warns about."""


class InputError(ValueError):
    """A graph, file or argument that cannot be used. The message is one line for the user."""


class InputWarning(UserWarning):
    """Input that was usable, but probably not what the user expects."""


class SearchTimeout(TimeoutError):
    """A search ran out of time. `embeddings` holds how many it had found: a lower bound."""

    def __init__(self, message: str, embeddings: int = 0) -> None:
        super().__init__(message)
        self.embeddings = embeddings
