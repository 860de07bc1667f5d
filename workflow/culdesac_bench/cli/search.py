"""The flags that `match` and `count` share."""

import argparse
import math
from collections.abc import Callable

from culdesac_bench.cli import MEANING


def whole_number(minimum: int) -> Callable[[str], int]:
    """A parser of whole numbers from `minimum` up, which also takes 1e6 and 1_000_000."""

    def parse(text: str) -> int:
        digits, _, exponent = text.lower().partition("e")
        try:
            zeros = int(exponent or 0)
            if 0 <= zeros <= 100_000 and (number := int(digits + "0" * zeros)) >= minimum:
                return number
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"expected a whole number from {minimum}, not {text!r}")

    return parse


def seconds(text: str) -> float:
    """Parse a length of time."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not value >= 0:
        raise argparse.ArgumentTypeError(f"expected a number of seconds, not {text!r}")
    return value


def add_search_arguments(parser: argparse.ArgumentParser) -> None:
    """Add --induced, --limit and --timeout, and say what a match is."""
    parser.description = f"{parser.description} {MEANING}"
    parser.add_argument(
        "--induced", action="store_true", help="allow no data edges beyond those of the query"
    )
    parser.add_argument(
        "--limit", metavar="N", type=whole_number(0), help="stop a query at N embeddings"
    )
    parser.add_argument(
        "--timeout", metavar="S", type=seconds, help="stop a query after S seconds of search"
    )
