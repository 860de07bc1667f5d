# What passes the filter gets plain backtracking, in one order for all graphs and with nothing to
# set up. In a molecule that ends within microseconds. A graph that exhausts its steps is HARD.

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t
from libc.string cimport memcpy

from culdesac._core.bits cimport rarely
from culdesac._core.index cimport first_at_least

import numpy as np

from culdesac._labels import WILD
from culdesac._problem import needs as ways

cpdef enum:
    UNDECIDED
    LACKS
    CONTAINS
    HARD

cdef int QUANTUM = 1 << 22  # steps after which `sift` returns
cdef int NO_LABEL = WILD


cdef struct Need:
    const uint8_t* passes  # by edge label
    int directions  # bit 0 for an edge or an arc onwards, and bit 1 for an arc back
    bint is_wanted


cdef struct BackEdge:
    # A query edge to an earlier vertex and how their images must be joined, or a gap and how not.
    int earlier  # its depth
    const Need* needs
    const Need* needs_end


cdef struct Level:
    int label
    int degree
    uint32_t signature
    const BackEdge* edges  # Candidates come from the first.
    const BackEdge* edges_end
    const BackEdge* gaps_end  # The gaps follow the edges.
    const uint8_t* labels  # by label, those that it takes in place of one; NULL for all
    const uint8_t* allowed  # by vertex of the pack; NULL for all


cdef struct Backtracking:
    View graph
    int64_t start  # of the graph's vertices in the pack
    const Level* levels
    int size
    bint induced
    int* images  # by depth
    uint8_t* used
    int64_t steps_left


@cython.final
cdef class QueryPlan:
    """A query, laid out for the graphs of one sieve. It can serve many threads.

    `query` is a sieve of the query alone, in the same label codes, and `stages` has a `Stage` for
    each of its vertices. A graph may take `steps`, and as many again per 1,000 edges.
    """

    cdef Sieve sieve, query
    cdef Backtracking search
    cdef list held
    cdef int64_t steps

    def __init__(self, Sieve sieve, Sieve query, stages, induced, steps):
        cdef View view = query.view(0)
        cdef Level* level
        cdef BackEdge* edges
        cdef int at, vertex
        self.sieve, self.query, self.steps, self.held = sieve, query, steps, [stages]
        self.search.size, self.search.induced = view.size, induced
        self.search.levels = level = <Level*>self.memory(view.size * sizeof(Level))
        for vertex, joins, gaps, labels, allowed in stages:
            edges = <BackEdge*>self.memory((len(joins) + len(gaps)) * sizeof(BackEdge))
            for at, (earlier, needs) in enumerate(joins + gaps):
                edges[at] = self.back_edge(earlier, needs)
            level.label, level.degree = view.label[vertex], degree(&view, vertex)
            level.signature = view.signature[vertex]
            level.edges, level.edges_end = edges, edges + <int>len(joins)
            level.gaps_end = level.edges_end + <int>len(gaps)
            level.labels, level.allowed = first_flag(labels), first_flag(allowed)
            level += 1

    cdef BackEdge back_edge(self, int earlier, list needs) except *:
        cdef Need* own = <Need*>self.memory(len(needs) * sizeof(Need))
        cdef int at
        for at, (way, passes) in enumerate(needs):
            own[at].passes = first_flag(passes)
            own[at].is_wanted = way not in (ways.NOT_FORWARD, ways.NOT_BACKWARD)
            own[at].directions = (
                3 if way == ways.EITHER else 1 if way in (ways.FORWARD, ways.NOT_FORWARD) else 2
            )
        return BackEdge(earlier, own, own + <int>len(needs))

    cdef void* memory(self, size_t size) except NULL:
        cdef int64_t[::1] words = np.empty(size // 8 + 1, np.int64)
        self.held.append(words)
        return &words[0]

    def sift(self, Py_ssize_t graph, Py_ssize_t end, uint8_t[::1] verdicts, int[:, ::1] found):
        """Fill `verdicts` from `graph` towards `end`, for some milliseconds. Return the next.

        Unless `found` is None, it gets a row for each hit, with the images by depth.
        """
        cdef Backtracking search = self.search
        cdef int[::1] images = np.empty(search.size + 1, np.int32)
        cdef uint8_t[::1] used = np.zeros(self.sieve.largest + 1, np.uint8)
        cdef int64_t budget, spent = 0
        search.images, search.used = &images[0], &used[0]
        with nogil:
            while graph < end and spent < QUANTUM:
                verdicts[graph] = LACKS
                if covers(&self.sieve.profiles[graph, 0], &self.query.profiles[0, 0]):
                    search.graph, search.start = self.sieve.view(graph), self.sieve.starts[graph]
                    search.steps_left = budget = self.steps + self.steps * (
                        search.graph.offset[search.graph.size] - search.graph.offset[0]
                    ) // 2000
                    verdicts[graph] = extend(&search, 0)
                    if found is not None and verdicts[graph] == CONTAINS and search.size:
                        memcpy(&found[graph, 0], search.images, search.size * sizeof(int))
                    spent += budget - search.steps_left
                spent += 4
                graph += 1
        return graph


cdef const uint8_t* first_flag(const uint8_t[::1] flags) noexcept:
    return NULL if flags is None else &flags[0]


cdef int extend(Backtracking* search, int depth) noexcept nogil:
    """The verdict on the embeddings that extend the first `depth` images."""
    if depth == search.size:
        return CONTAINS
    cdef const View* graph = &search.graph
    cdef const Level* level = search.levels + depth
    cdef bint has_parent = level.edges != level.edges_end
    cdef int at, vertex, verdict, first = 0, end = graph.size
    if has_parent:
        vertex = search.images[level.edges.earlier]
        first, end = graph.offset[vertex], graph.offset[vertex + 1]
    search.steps_left -= 1 + end - first
    if rarely(search.steps_left < 0):
        return HARD
    for at in range(first, end):
        vertex = graph.neighbours[at] if has_parent else at
        if graph.label[vertex] != level.label and level.label != NO_LABEL:
            continue
        if search.used[vertex] or level.signature & ~graph.signature[vertex]:
            continue
        if degree(graph, vertex) < level.degree or not fits(search, level, vertex, at):
            continue
        search.images[depth], search.used[vertex] = vertex, True
        verdict = extend(search, depth + 1)
        search.used[vertex] = False
        if verdict != LACKS:
            return verdict
    return LACKS


cdef inline bint fits(
    Backtracking* search, const Level* level, int vertex, int pair
) noexcept nogil:
    """Whether `vertex`, which `pair` leads to, agrees with all earlier images."""
    cdef const View* graph = &search.graph
    cdef const BackEdge* edge = level.edges
    cdef int joined = 0
    if rarely(level.allowed != NULL) and not level.allowed[search.start + vertex]:
        return False
    if rarely(level.labels != NULL) and not level.labels[graph.label[vertex]]:
        return False
    while edge != level.edges_end:
        if edge != level.edges:
            pair = find_pair(search, edge, vertex)
        if pair < 0 or (rarely(edge.needs != edge.needs_end) and not meets(search, edge, pair)):
            return False
        edge += 1
    while rarely(edge != level.gaps_end):
        pair = find_pair(search, edge, vertex)
        if pair >= 0 and meets(search, edge, pair):
            return False
        edge += 1
    if rarely(search.induced):
        search.steps_left -= degree(graph, vertex)
        for pair in range(graph.offset[vertex], graph.offset[vertex + 1]):
            joined += search.used[graph.neighbours[pair]]
        return joined == level.edges_end - level.edges
    return True


cdef inline int find_pair(Backtracking* search, const BackEdge* edge, int vertex) noexcept nogil:
    """The pair that leads from the earlier image to `vertex`, or -1."""
    cdef const View* graph = &search.graph
    cdef int other = search.images[edge.earlier]
    cdef int first = graph.offset[other], end = graph.offset[other + 1]
    cdef int pair = first + first_at_least(graph.neighbours + first, end - first, vertex)
    search.steps_left -= 2
    return pair if pair < end and graph.neighbours[pair] == vertex else -1


cdef bint meets(Backtracking* search, const BackEdge* edge, int pair) noexcept nogil:
    cdef const View* graph = &search.graph
    cdef const Need* need = edge.needs
    cdef int kind
    cdef bint found
    while need != edge.needs_end:
        found = False
        for kind in graph.kinds[graph.kind_start[pair]:graph.kind_start[pair + 1]]:
            search.steps_left -= 1
            found |= need.passes[kind >> 1] & need.directions >> (kind & 1)
        if found != need.is_wanted:
            return False
        need += 1
    return True
