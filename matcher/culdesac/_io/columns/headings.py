"""What people write above the columns of an edge table."""

import re
from collections import Counter
from collections.abc import Sequence

KIND_HEADINGS = {
    *("label", "type", "kind", "interaction", "relation", "relationship", "predicate"),
    *("edgelabel", "edgetype", "interactiontype", "labele"),
}

_THINGS = "node|vertex|gene|protein|interactor|partner|symbol|name|id|user|item|entity|orf|person"
_SIDES = [
    pair.split("/")
    for pair in re.findall(
        r"\S+",
        """source/target from/to src/dst src/dest src/tgt source/destination source/dest bait/prey
        head/tail subject/object parent/child origin/dest origin/destination a/b 1/2 start/end""",
    )
]
# These come first in an arc, whichever column they head.
_ONE_WAY = {"source", "from", "src", "origin"}
_ROLES = "|".join({side for pair in _SIDES for side in pair if len(side) > 1})
_NAME_HEADING = re.compile(
    r"(?:official|preferred|entrez|uniprot|biogrid|first|second)?"
    rf"(?:{_THINGS}|ids|{_ROLES})+[ab12]?(?:{_THINGS})*"
)
_ROLE_HEADING = re.compile(rf"(?:{_THINGS})?(?:{_ROLES})(?:{_THINGS})*")
# These only head the ends in a narrow table. In a wide one, they may be two of its vertices.
_LETTERS = ["n1/n2", "v1/v2", "a/b", "u/v", "i/j", "var1/var2", "row/col", "row/column"]
_NARROW, _VERY_WIDE = 5, 40  # columns
MEASURE_HEADING = re.compile(
    r"weight|score|confidence|value|count|freq|frequency|copies|embeddings"
)
_NEO4J = re.compile(r".*:(START|END)_ID(?:\(.+\))?")
_LDBC = re.compile(r"([A-Z][a-z]+)\d?\.id(?:\.1)?")
# Tables number each of these kinds of thing by itself. A user and an author may be one person.
_PEOPLE = "user|person|customer|author|actor|student"
_KIND_OF_ID = re.compile(
    rf"({_PEOPLE}|item|movie|product|book|paper|song|artist|course|group|tag|forum|post|comment"
    r"|place|city|country|company|university|organi[sz]ation)id"
)
_SCORE_HEADING = re.compile(r"|id|index|.*(?:weight|score|confidence|value|time|timestamp|date)")


def plain(heading: str) -> str:
    """A heading without case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", heading).lower()


def is_name_heading(cell: str) -> bool:
    """Whether this is what people write above a column of vertex names."""
    return bool(_NAME_HEADING.fullmatch(plain(cell)[:40]))


def is_role_heading(cell: str) -> bool:
    """Whether this heading says which end of an edge is below it."""
    return bool(_ROLE_HEADING.fullmatch(plain(cell)[:40]))


def is_score_heading(cell: str) -> bool:
    return bool(_SCORE_HEADING.fullmatch(plain(cell)) or MEASURE_HEADING.fullmatch(plain(cell)))


def ends_by_heading(headings: Sequence[str]) -> tuple[int, int] | None:
    """Best are twins, such as `Gene A` and `Gene B`, which hold the same kind of name."""
    texts = list(map(plain, headings))
    pairs = (pair.split("/") for pair in _LETTERS if len(texts) <= _NARROW)
    letters = [list(map(texts.index, pair)) for pair in pairs if set(pair) <= set(texts)]
    if [0, 1] in letters:
        return 0, 1
    roles = [at for at, text in enumerate(texts) if is_role_heading(text)]
    typed = list(id_spaces(headings, only_declared=True))
    found = (_of_neo4j(headings), _twins(texts), roles, typed, *letters)
    return next(((each[0], each[1]) for each in found if each[1:]), None)


def is_series(headings: Sequence[str]) -> bool:
    """`a, b, c, d` and `gene1, gene2, gene3, gene4` may rather be the vertices of a matrix."""
    stems = Counter(re.sub(r"\d+$|^.$", "#", plain(heading)) for heading in headings if heading)
    return max(stems.values(), default=0) > 3


def name_columns(headings: Sequence[str]) -> list[int]:
    """Those headed like `gene` or `user`. Two may be the ends, or describe the same vertex."""
    texts = list(map(plain, headings))
    names = [at for at, text in enumerate(texts) if is_name_heading(text) and text != "id"]
    if sum(text.endswith("id") for text in texts) == len(id_spaces(headings)) == 2 > len(names):
        names = list(id_spaces(headings))
    return names if len(headings) < _VERY_WIDE or names[:2] == [0, 1] else []


def id_spaces(headings: Sequence[str], only_declared: bool = False) -> dict[int, str]:
    """The kind of thing that each column numbers, as in `:END_ID(Tag)`, `Tag.id` or `tag_id`."""
    if ends := _of_neo4j(headings):
        return {at: "".join(re.findall(r"\((.+)\)", headings[at])) or "ID" for at in ends}
    typed = {at: found[1] for at, text in enumerate(headings) if (found := _LDBC.fullmatch(text))}
    if typed or only_declared:
        return {at: kind for at, kind in typed.items() if not is_role_heading(kind)}
    kinds = (_KIND_OF_ID.fullmatch(plain(text)) for text in headings)
    typed = {at: found[1] for at, found in enumerate(kinds) if found}
    return {} if all(re.fullmatch(_PEOPLE, kind) for kind in typed.values()) else typed


def _of_neo4j(headings: Sequence[str]) -> list[int]:
    if {"_start", "_end"} <= set(headings):
        return [headings.index("_start"), headings.index("_end")]
    ends = {found[1]: at for at, text in enumerate(headings) if (found := _NEO4J.fullmatch(text))}
    return [ends["START"], ends["END"]] if len(ends) == 2 else []


def _twins(texts: list[str]) -> list[int]:
    """The first two name headings that differ only in their side. BioGRID's own IDs are best."""
    known = sorted(filter(is_name_heading, texts), key=lambda text: "biogridid" not in text)
    for left, right in _SIDES:
        for text in known:
            for side in re.finditer(left, text):
                if (twin := text[: side.start()] + right + text[side.end() :]) in known:
                    ends = [texts.index(text), texts.index(twin)]
                    return ends if left in _ONE_WAY else sorted(ends)
    return []
