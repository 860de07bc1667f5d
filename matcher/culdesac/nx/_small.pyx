"""Forward checking in a graph of one word, which often ends before a conversion could."""

from cpython.exc cimport PyErr_CheckSignals

from culdesac._core.bits cimport bit, lowest_bit, popcount, word_t

cpdef enum:
    SMALL = 32  # nodes. In a larger graph, the engine's techniques can matter more than its start.


cdef struct Rows:
    int size
    word_t[SMALL] onwards
    word_t[SMALL] back


def small_search(data, query, node_match, edge_match, bint induced):
    """Yield {node: query node} for each embedding. The query has 1 to `SMALL` nodes."""
    cdef tuple nodes = tuple(data), wanted = tuple(query)
    cdef Rows have = rows_of(data, nodes), need = rows_of(query, wanted)
    cdef word_t[SMALL + 1][SMALL] domains  # by depth and query node
    cdef int[SMALL] order, images
    cdef int at, vertex, image, depth = 0
    for vertex in range(need.size):
        order[vertex], domains[0][vertex] = vertex, candidates(&have, &need, vertex, induced)
    choose(domains[0], order, need.size)
    while depth >= 0:
        PyErr_CheckSignals()
        vertex = order[depth]
        if not domains[depth][vertex]:
            depth -= 1
            continue
        images[vertex] = image = lowest_bit(domains[depth][vertex])
        domains[depth][vertex] ^= bit(image)
        for at in order[depth + 1:need.size]:
            domains[depth + 1][at] = domains[depth][at] & ~bit(image) & (
                allowed(have.onwards[image], need.onwards[vertex] & bit(at), induced)
                & allowed(have.back[image], need.back[vertex] & bit(at), induced)
            )
        if node_match and not node_match(data._node[nodes[image]], query._node[wanted[vertex]]):
            continue
        if edge_match and not edges_match(
            data, query, {wanted[at]: nodes[images[at]] for at in order[:depth + 1]}, edge_match
        ):
            continue
        if depth + 1 == need.size:
            yield {nodes[images[at]]: wanted[at] for at in range(need.size)}
        else:
            depth += 1
            choose(domains[depth], &order[depth], need.size - depth)


cdef Rows rows_of(graph, tuple nodes) except *:
    cdef dict position = dict(zip(nodes, range(len(nodes))))
    cdef Rows rows
    cdef int tail, head
    if len(nodes) > SMALL:
        raise ValueError("the graph is too large")
    rows.size = len(nodes)
    for tail in range(rows.size):
        rows.onwards[tail] = rows.back[tail] = 0
    for tail in range(rows.size):
        for neighbour in graph._adj[nodes[tail]]:
            head = position[neighbour]
            rows.onwards[tail] |= bit(head)
            rows.back[head] |= bit(tail)
    return rows


cdef word_t candidates(const Rows* have, const Rows* need, int vertex, bint induced) noexcept:
    """The nodes with enough neighbours, and with a loop or without as is needed."""
    cdef word_t found = 0
    cdef int image
    for image in range(have.size):
        if popcount(have.onwards[image]) >= popcount(need.onwards[vertex]) and (
            popcount(have.back[image]) >= popcount(need.back[vertex])
        ):
            found |= bit(image) & allowed(
                have.onwards[image], need.onwards[vertex] & bit(vertex), induced
            )
    return found


cdef inline word_t allowed(word_t row, word_t is_joined, bint induced) noexcept:
    return row if is_joined else ~(row if induced else 0)


cdef void choose(const word_t* domains, int* order, int count) noexcept:
    """Put the node with the fewest candidates first."""
    cdef int at
    for at in range(1, count):
        if popcount(domains[order[at]]) < popcount(domains[order[0]]):
            order[0], order[at] = order[at], order[0]


cdef bint edges_match(data, query, dict images, edge_match) except -1:
    """For the edges between the last of `images` and all of them."""
    last = next(reversed(images))
    sides = [(data._adj, query._adj)]
    for have, need in sides + [(data._pred, query._pred)] if data.is_directed() else sides:
        for other, own in need[last].items():
            if other in images and not edge_match(have[images[last]][images[other]], own):
                return False
    return True
