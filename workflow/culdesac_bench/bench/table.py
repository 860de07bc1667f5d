"""Print a Markdown table a row at a time, so that a slow benchmark shows its progress."""


class Table:
    def __init__(self, *columns: str) -> None:
        self._widths = [max(len(column), 12 if i else 20) for i, column in enumerate(columns)]
        self.row(*columns)
        self.row("-" * self._widths[0], *("-" * (width - 1) + ":" for width in self._widths[1:]))

    def row(self, name: object, *values: object) -> None:
        first, *widths = self._widths
        cells = [str(value).rjust(width) for value, width in zip(values, widths, strict=True)]
        print("|", " | ".join([str(name).ljust(first), *cells]), "|", flush=True)
