"""What a cell looks like."""

import math
import re
import unicodedata
from functools import lru_cache

MISSING = {"", "na", "n/a", "nan", "null", "none", "-", "inf"}
ARROWS = {"->": True, "-->": True, "=>": True, "--": False, "<->": False}  # whether it is an arc
SIF_KINDS = {"pp", "pd", "interacts", "interacts_with", "interacts with", "-", *ARROWS}
JOINED = re.compile(r"(.+?) \((.+?)\) (.+)")  # as Cytoscape names an edge

_TRUTH = {"true": 1.0, "false": 0.0}
_NUMBER = re.compile(r"[-+]?(?:[0-9][0-9.,]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?\s?%?")
_FRACTION = re.compile(r"[-+]?(?:[0-9]*[.,][0-9]*[1-9][0-9]*|[0-9.]+[eE]-0*[1-9][0-9]*)")
_ZERO = re.compile(r"[-+]?0*[.,]?0+(?:[eE][-+]?[0-9]+)?")
_ENTRY = re.compile(r"""(["'])(.+?)\1: *(?:(["'])(.*?)\3|(?:np\.\w+\()?'?([^,')}]*))""")


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def is_score(cell: str) -> bool:
    """Whether this is a number, or stands for a missing one."""
    return is_number(cell) or cell.lower() in MISSING


def is_fraction(cell: str) -> bool:
    return bool(_FRACTION.fullmatch(cell))


def is_entry(cell: str) -> bool:
    """Whether this could be in a matrix."""
    return is_score(cell) or cell.lower() in _TRUTH


@lru_cache(maxsize=4096)
def entry(cell: str) -> float:
    """A cell's value, in a form that 32 bits hold with no tiny one turned into 0. Text is NaN."""
    word = cell.lower().replace(",", ".").rstrip(" %")
    try:
        value = 0.0 if word in MISSING else _TRUTH[word] if word in _TRUTH else float(word)
    except ValueError:
        return math.nan
    return value and math.copysign(min(max(abs(value), 1e-30), 1e30), value)


def is_zero(cell: str) -> bool:
    return bool(_ZERO.fullmatch(cell))


def mapping_in(cell: str) -> dict[str, str]:
    """The attributes in a cell such as `{'type': 'up', 'weight': 2}`."""
    entries = _ENTRY.findall(cell) if cell.startswith("{") else ()
    return {key: quoted or bare for _, key, _, quoted, bare in entries}


def shape_of(name: str) -> tuple[bool, bool, bool]:
    """What the names of one kind of thing tend to have in common."""
    return name.isupper(), name.islower(), any(map(str.isdigit, name))


def normalised(text: str) -> str:
    """One spelling for text that looks the same, so that equal names are equal.

    Accents are composed, a no-break space is a space, and marks of no width are dropped.
    """
    spaced = text.replace("\xa0", " ").replace("\ufeff", "").replace("\u200b", "")
    return unicodedata.normalize("NFC", spaced)
