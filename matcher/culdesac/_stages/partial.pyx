"""The slow paths of a search's state.

The edges between two candidate sets are listed for one candidate at a time, on first use: a
search that stops at a limit visits few of them.
"""

from culdesac._core.arena cimport take_zeroed
from culdesac._core.index cimport first_at_least, neighbours_with_label
from culdesac._core.kernel cimport tick


cdef int start_partial(Run* run, Partial* partial) except -1 nogil:
    partial.images = take_ints(&run.arena, run.query.size)
    partial.owner = <short*>take_zeroed(&run.arena, run.data.size * sizeof(short))
    return 0


cdef int start_link(
    Run* run, Link* link, const Candidates* source, const Candidates* target
) except -1 nogil:
    tick(run, source.size)
    link[0] = Link(source, target, <int**>take_zeroed(&run.arena, source.size * sizeof(int*)))
    return 0


cdef int* build_row(Run* run, const Link* link, int image) except NULL nogil:
    cdef Span around = neighbours_with_label(run.data, image, link.target.label)
    cdef int* row = take_ints(&run.arena, 2 + min(around.size, link.target.size))
    cdef int vertex, count = 0
    tick(run, 8 + around.size)
    for vertex in around.items[:around.size]:
        row[1 + count] = vertex
        count += has_bit(link.target.members, vertex)
    row[0] = count
    link.rows[link.source.number[image]] = row
    return row


cdef int keep_neighbours(const Data* data, Span domain, int image, int* kept) noexcept nogil:
    """`keep_adjacent` for a graph with no adjacency matrix: look the shorter list up."""
    if domain.size == 0:
        return 0
    cdef Span shorter = domain
    cdef Span longer = neighbours_with_label(data, image, data.label[domain.items[0]])
    cdef int vertex, at = 0, count = 0
    if longer.size < shorter.size:
        shorter, longer = longer, shorter
    for vertex in shorter.items[:shorter.size]:
        at += first_at_least(longer.items + at, longer.size - at, vertex)
        if at < longer.size and longer.items[at] == vertex:
            kept[count] = vertex
            count += 1
            at += 1
    return count
