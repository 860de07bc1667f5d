# Cycles: an edge on two triangles needs an image on at least two, and the same goes for squares.
# In a large sparse graph most edges are on neither, so this shortens the rows of the hubs, and
# tells vertices apart where labels do not. An edge's *grade* says how many of each it is on. The
# index holds a relation for each grade that rules out enough: see _problem/census.pyx.

from libc.stdint cimport uint16_t
from libc.string cimport memcpy

from culdesac._core.arena cimport take, take_ints, take_zeroed
from culdesac._core.index cimport Span
from culdesac._core.kernel cimport query_neighbours, tick
from culdesac._problem.candidates cimport Candidates, keep_long_rows
from culdesac._problem.catalogue cimport Relation, end_word, first_word
from culdesac._problem.census cimport GRADES, SQUARE_LEVELS, grade_for, least_squares
from culdesac._problem.problem cimport Problem


cdef int use_cycles(Search* search) except -1 nogil:
    """Give edges the relations of their grades, and filter by those. 0 if a domain is left empty.

    A pair that has a relation already, for its direction or its labels, keeps that.
    """
    cdef const Relation* graded = search.exchange.graded
    cdef Problem* problem = &search.problem
    cdef int vertex, at, first_number = problem.relation_count
    cdef int* grades = take_ints(&search.run.arena, search.size)
    cdef uint16_t* numbers = NULL
    cdef Span around
    if first_number + GRADES > 0xFFFF:
        return 1
    for vertex in range(search.size):
        around = query_neighbours(&search.run.query, vertex)
        for at in range(around.size):
            grades[at] = grade_of(search, vertex, around.items[at])
            if grades[at] and numbers == NULL:
                numbers = add_relations(search, graded)
            if grades[at] and numbers[vertex * search.size + around.items[at]] == 0:
                numbers[vertex * search.size + around.items[at]] = first_number + grades[at]
        if numbers != NULL and not filter_by_grades(search, vertex, grades):
            return 0
    return 1


cdef inline int grade_of(Search* search, int first, int second) except -1 nogil:
    cdef Mask rest = search.vertices[first].neighbours
    cdef int other, squares = 0
    remove(&rest, second)
    while squares < least_squares(SQUARE_LEVELS - 1) and pop(&rest, &other):
        tick(search.run, MASK_WORDS)
        squares += in_common(search, other, second) - 1
    return grade_for(in_common(search, first, second), squares)


cdef uint16_t* add_relations(Search* search, const Relation* graded) except NULL nogil:
    """Append them to the problem's, and return a `relation_of` that may be changed."""
    cdef Problem* problem = &search.problem
    cdef size_t pair_bytes = search.size * search.size * sizeof(uint16_t)
    cdef uint16_t* numbers = <uint16_t*>take_zeroed(&search.run.arena, pair_bytes)
    cdef Relation* relations = <Relation*>take(
        &search.run.arena, (problem.relation_count + GRADES) * sizeof(Relation)
    )
    memcpy(relations, problem.relations, problem.relation_count * sizeof(Relation))
    memcpy(relations + problem.relation_count, graded, GRADES * sizeof(Relation))
    if problem.relation_of != NULL:
        memcpy(numbers, problem.relation_of, pair_bytes)
    problem.relations, problem.relation_of = relations, numbers
    problem.relation_count += GRADES
    return numbers


cdef int filter_by_grades(Search* search, int number, const int* grades) except -1 nogil:
    """A vertex with three edges of a grade or higher to one label needs a candidate with three."""
    cdef Vertex* vertex = &search.vertices[number]
    cdef Span around = query_neighbours(&search.run.query, number)
    cdef Candidates own = Candidates(
        vertex.allowed, first_word(search.data, vertex.label), end_word(search.data, vertex.label)
    )
    cdef int at, other, label, needed
    cdef bint has_filtered = False
    for at in range(around.size):
        label, needed = search.vertices[around.items[at]].label, 0
        tick(search.run, around.size)
        for other in range(around.size if grades[at] else 0):
            if search.vertices[around.items[other]].label == label:
                if other < at and grades[other] == grades[at]:  # Its turn covered this.
                    break
                needed += reaches(grades[other], grades[at])
        else:
            if needed:
                tick(search.run, (own.end - own.first) // 4)
                keep_long_rows(search.exchange.graded + grades[at], search.run, &own, label, needed)
                has_filtered = True
    if has_filtered:
        restrict_filter_domain(vertex, vertex.allowed)
    return vertex.domain.size > 0


cdef inline bint reaches(int grade, int other) noexcept nogil:
    return (
        grade // SQUARE_LEVELS >= other // SQUARE_LEVELS
        and grade % SQUARE_LEVELS >= other % SQUARE_LEVELS
    )
