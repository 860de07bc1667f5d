"""The options of `count`: a method, and a switch for each technique."""

from collections.abc import Mapping

from culdesac._algorithm import Option, OptionValue

METHODS = ENUMERATION, COUNTER, SUMS = "enumeration", "counter", "sums"

COUNTER_SWITCHES = {
    "parts": "multiply the counts of query vertices that cannot affect each other",
    "cache": "count a part only once for the same domains",
    "peeling": "remove a leaf by formula, without trying its candidates",
    "formulas": "count one edge, or up to six leaves, in a short sum",
    "twins": "try one of the candidates that a part cannot tell apart, and multiply",
    "symmetry": "order the images of query vertices that a symmetry exchanges, and multiply",
    "propagation": "after a mapping, make the domains arc consistent",
    "pigeonhole": "give up when the vertices of a label outnumber their candidates",
    "cycles": "in large sparse graphs, compare the triangles and squares on edges",
    "shared_neighbours": "in large sparse graphs, compare how many neighbours pairs share",
}
SUMS_SWITCHES = {
    "folding": "turn what hangs from one vertex or edge of a term into a weight there",
    "tables": "sum a part of a term for all images of a vertex at once",
    "degree_order": "start a term's loops at its image of highest degree",
    "narrow_rows": "read only the arcs with the direction, label or mask that an edge needs",
    "pivoting": "count cliques without visiting each",
    "reuse": "keep terms and weights in the Graph, for later counts",
}

OPTIONS = (
    Option("method", "auto", "how to count; auto chooses by itself", choices=("auto", *METHODS)),
    *(Option(name, True, f"the counter: {text}") for name, text in COUNTER_SWITCHES.items()),
    *(Option(name, True, f"the sums: {text}") for name, text in SUMS_SWITCHES.items()),
)


def switched_off(options: Mapping[str, OptionValue], switches: Mapping[str, str]) -> frozenset[str]:
    """Those of `switches` that are off in the resolved `options`."""
    return frozenset([name for name in switches if not options[name]])
