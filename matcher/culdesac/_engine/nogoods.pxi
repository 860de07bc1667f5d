# Nogoods: a sprint that has reported embeddings leaves one if it gives up. It is the sprint's path,
# with the range of candidates that it had exhausted at each depth (Lecoutre, Sais, Tabary and Vidal
# 2007). The full search fails wherever it enters a nogood, so no embedding is reported twice.
#
# Such a failure is weaker than others: it says "nothing new lies here", not "nothing lies here".
# Say that u -> a was finished in the sprint, and b is a twin of a. Now u -> a fails, yet
# u -> b holds as many embeddings as u -> a did, and none has been reported. So a failure that rests
# on a nogood must not be passed on to twins, nor strike its candidate from the filter's domain.
# `uses` counts such failures, and a call compares it before and after its subtree.

from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from culdesac._core.arena cimport take
from culdesac._engine.engine cimport Nogood, Step

cdef enum:
    CLEAR = -1
    COVERED = -2


cdef struct Nogoods:
    Nogood* newest
    int pending  # how many steps of the path the next one needs
    uint64_t uses


cdef inline void open_nogoods(Search* search) noexcept nogil:
    search.nogoods = Nogoods(search.exchange.nogoods, 0, 0)


cdef inline bint has_exhausted(const Step* step, int image) noexcept nogil:
    return <unsigned>(image - step.first) < <unsigned>(step.current - step.first)


cdef int keep_nogood(Search* search) except -1 nogil:
    """Turn the pending steps of the path into a nogood."""
    cdef int length = search.nogoods.pending
    if length == 0:
        return 0
    cdef Nogood* nogood = <Nogood*>take(&search.run.arena, sizeof(Nogood))
    cdef Step* steps = <Step*>take(&search.run.arena, length * sizeof(Step))
    nogood[0] = Nogood(search.nogoods.newest, steps, length)
    memcpy(steps, search.path, length * sizeof(Step))
    search.nogoods.newest = search.exchange.nogoods = nogood
    search.nogoods.pending = 0
    audit_nogood(search, nogood)
    return 0


cdef int consult_nogoods(const Search* search, Mask* dead_end) noexcept nogil:
    """COVERED, with a mask, if every embedding from here was reported by a sprint.

    CLEAR if none was, and otherwise an unmapped vertex on which that depends.
    """
    cdef const Nogood* nogood = search.nogoods.newest
    cdef const Step* step
    cdef int depth, i, image, answer = CLEAR
    while nogood != NULL:
        for depth in range(nogood.length):
            step = &nogood.steps[depth]
            if contains(&search.unmapped, step.vertex):
                answer = step.vertex
                break
            image = search.images[step.vertex]
            if image == step.current:
                continue
            if has_exhausted(step, image):
                dead_end[0] = nobody()
                for i in range(depth + 1):
                    insert(dead_end, nogood.steps[i].vertex)
                return COVERED
            break
        nogood = nogood.earlier
    return answer
