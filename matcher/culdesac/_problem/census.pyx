"""Count the triangles and squares on each edge of a data graph.

An edge of a query needs an image that is on at least as many of each.
"""

from libc.stdint cimport int64_t

from culdesac._core.index cimport Data, Index, degree
from culdesac._problem.catalogue cimport Tables

import numpy as np

from culdesac._graph import joined_pairs
from culdesac._problem.catalogue import as_given, by_degree, by_hash

cdef enum:
    COMMON_LABEL = 8  # labels say little if one in so many vertices has the same
    STEPS_PER_EDGE = 32  # what the count may cost, so that it is no more than the rest of the index
    MOST_STEPS = 1 << 26
    SELECTIVE = 2  # how many times fewer paths of two edges a grade needs for tables of its own


def grades_by_degree(graph):
    return grades(graph._derived(by_degree).index)


def grades_by_hash(graph):
    return grades(graph._derived(by_hash).index)


def grades_as_given(graph):
    return grades(graph._derived(as_given).index)


def with_grades(terms, tuple graded):
    """Give each pair that has no relation of its own the one of its grade."""
    cdef int size = len(terms.query)
    if not graded or len(terms.relations) + GRADES > 0xFFFF:
        return terms
    pairs, around = joined_pairs(terms.query).tolist(), [set() for _ in range(size)]
    for first, second in pairs:
        around[first].add(second)
        around[second].add(first)
    numbers, relation_of = {}, np.zeros((size, size), np.uint16)
    if terms.relations:
        relation_of[:] = terms.relation_of
    for first, second in pairs:
        squares = 0
        for other in around[first]:
            squares += len(around[other] & around[second]) - 1 if other != second else 0
            if squares >= least_squares(SQUARE_LEVELS - 1):
                break
        tables = graded[grade_for(len(around[first] & around[second]), squares)]
        if tables is not None and relation_of[first, second] == 0:
            number = numbers.setdefault(tables, 1 + len(terms.relations) + len(numbers))
            relation_of[first, second] = relation_of[second, first] = number
    return terms._replace(relations=(*terms.relations, *numbers), relation_of=relation_of)


cdef tuple grades(Index index):
    """For each grade, the tables of the edges that reach it or a lower one; None for all edges."""
    cdef const Data* data = &index.data
    cdef int on_triangles, level
    if not is_worth_counting(data):
        return ()
    triangles, squares = np.zeros((2, 2 * data.edge_count), np.int32)
    count_cycles(data, triangles, squares)
    offsets = np.asarray(<const int[:data.size + 1]>data.offset)
    tails = np.repeat(np.arange(data.size), np.diff(offsets))
    keys = tails << 32 | np.asarray(<const int[:2 * data.edge_count]>data.neighbours)
    found = [(np.square(np.bincount(tails)).sum(), None)]
    for grade in range(1, TRIANGLE_LEVELS * SQUARE_LEVELS):
        on_triangles, level = divmod(grade, SQUARE_LEVELS)
        lower = [grade - 1] * (level > 0) + [grade - SQUARE_LEVELS] * (on_triangles > 0)
        found.append(min([found[at] for at in lower], key=paths_of))
        reaches = (triangles >= on_triangles) & (squares >= least_squares(level))
        paths = np.square(np.bincount(tails[reaches])).sum()
        if paths * SELECTIVE < paths_of(found[grade]):
            found[grade] = paths, Tables(index.related(keys[reaches], False))
    return tuple([tables for _, tables in found]) if found[len(found) - 1][1] else ()


def paths_of(grade):
    return grade[0]


cdef bint is_worth_counting(const Data* data) noexcept:
    cdef int64_t steps = 0
    cdef int vertex, other, label, largest = 0
    for label in range(data.label_count):
        largest = max(largest, data.label_start[label + 1] - data.label_start[label])
    if data.edge_count == 0 or largest < data.size // COMMON_LABEL:
        return False
    for vertex in range(data.size):
        for other in data.neighbours[data.offset[vertex]:data.offset[vertex + 1]]:
            steps += degree(data, other) * is_below(data, other, vertex)
        if steps > min(<int64_t>MOST_STEPS, <int64_t>STEPS_PER_EDGE * data.edge_count):
            return False
    return True


cdef inline bint is_below(const Data* data, int first, int second) noexcept:
    cdef int difference = degree(data, first) - degree(data, second)
    return difference < 0 or (difference == 0 and first < second)


cdef count_cycles(const Data* data, int[::1] triangles, int[::1] squares):
    """By arc. Each cycle is met from its vertex of highest degree (Chiba and Nishizeki 1985)."""
    cdef int[::1] paths = np.zeros(data.size, np.int32)  # from `top`, by their other end
    cdef int[::1] beside = np.full(data.size, -1, np.int32)
    cdef int[::1] cursor = np.array(<const int[:data.size]>data.offset)
    cdef int top, sweep, first, second, middle, end
    for top in range(data.size):
        for sweep in range(3):
            for first in range(data.offset[top], data.offset[top + 1]):
                middle = data.neighbours[first]
                beside[middle] = top
                if not is_below(data, middle, top):
                    continue
                for second in range(data.offset[middle], data.offset[middle + 1]):
                    end = data.neighbours[second]
                    if sweep == 2:
                        paths[end] = 0
                    elif sweep == 0:
                        paths[end] += is_below(data, end, top)
                    elif paths[end]:
                        squares[first] = min(squares[first] + paths[end] - 1, 1 << 29)
                        squares[second] = min(squares[second] + paths[end] - 1, 1 << 29)
                        triangles[first] += beside[end] == top
                        triangles[second] += beside[end] == top and middle < end
    for top in range(data.size):  # Give both arcs of an edge their sum.
        for first in range(data.offset[top], data.offset[top + 1]):
            end = data.neighbours[first]
            second = cursor[end]
            cursor[end] += 1
            if top < end:
                triangles[first] = triangles[second] = triangles[first] + triangles[second]
                squares[first] = squares[second] = squares[first] + squares[second]
