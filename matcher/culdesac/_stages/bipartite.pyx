"""Bipartite matching by augmenting paths, for GraphQL's filter and for query leaves."""

from libc.string cimport memset

from culdesac._core.arena cimport take, take_ints, take_zeroed
from culdesac._core.kernel cimport tick


cdef Bipartite* new_bipartite(Run* run) except NULL nogil:
    cdef Bipartite* graph = <Bipartite*>take(&run.arena, sizeof(Bipartite))
    graph.run = run
    graph.lists = <Span*>take(&run.arena, run.query.size * sizeof(Span))
    graph.crowded = <bint*>take(&run.arena, run.query.size * sizeof(bint))
    graph.chosen = take_ints(&run.arena, run.query.size)
    graph.chooser = <short*>take_zeroed(&run.arena, run.data.size * sizeof(short))
    return graph


cdef int can_choose_distinct(Bipartite* graph, int count) except -1 nogil:
    """Decide it for the first `count` lists."""
    cdef int vertex, served = 0
    while served < count:
        if not choose_free(graph, served):
            memset(graph.crowded, 0, count * sizeof(bint))
            if not displace(graph, served):
                break
        served += 1
    for vertex in graph.chosen[:served]:
        graph.chooser[vertex] = 0
    return served == count


cdef inline void choose(Bipartite* graph, int wanting, int vertex) noexcept nogil:
    graph.chosen[wanting] = vertex
    graph.chooser[vertex] = wanting + 1


cdef inline bint choose_free(Bipartite* graph, int wanting) noexcept nogil:
    cdef Span options = graph.lists[wanting]
    cdef int vertex
    for vertex in options.items[:options.size]:
        if not graph.chooser[vertex]:
            choose(graph, wanting, vertex)
            return True
    return False


cdef int displace(Bipartite* graph, int wanting) except -1 nogil:
    """Serve a list whose vertices are all chosen, by moving another list to a new choice."""
    cdef Span options = graph.lists[wanting]
    cdef int vertex, rival
    tick(graph.run, 1 + options.size)
    graph.crowded[wanting] = True
    for vertex in options.items[:options.size]:
        rival = graph.chooser[vertex] - 1
        if not graph.crowded[rival] and (choose_free(graph, rival) or displace(graph, rival)):
            choose(graph, wanting, vertex)
            return True
    return False
