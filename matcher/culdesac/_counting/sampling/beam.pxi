# Estimate the count by sequential Monte Carlo. A *beam* of partial embeddings grows by one vertex
# at a time. If it would get too wide, an extension is kept with a probability in proportion to its
# *priority*, up to 1, and then stands for those that were dropped (Fearnhead and Clifford 2003).
#
# A *score* is the number of partial embeddings that it stands for, times the *outlook* of each
# later vertex that has a link from it: the weight of the candidates that are left there. So at the
# end the scores add up to the estimate.
#
# Any priorities give an unbiased estimate. The outlooks can be too high by many orders of
# magnitude, so priorities follow only roots of the scores, and favour the images of the first
# vertex in which earlier beams ended.


cdef struct Beam:
    int size
    double* scores
    double* priorities  # of all the extensions of each
    double* outlooks  # a row by place for each member, as for the next two
    int* counts  # of those candidates
    int* images


cdef inline size_t beam_words(const Forest* forest, size_t width) noexcept nogil:
    return (width + 2) * (2 + 2 * forest.size)


cdef Beam beam_at(const Forest* forest, size_t width, double* memory) noexcept nogil:
    """It has room for one more than `width`, and for one that is on trial."""
    cdef size_t cells = (width + 2) * forest.size
    cdef int* counts = <int*>(memory + 2 * (width + 2) + cells)
    return Beam(0, memory, memory + width + 2, memory + 2 * (width + 2), counts, counts + cells)


cdef double run_beam(Forest* forest, int width, double* memory, bint* is_whole) except? -1 nogil:
    cdef Beam old = beam_at(forest, width, memory)
    cdef Beam new = beam_at(forest, width, memory + beam_words(forest, width))
    cdef int place, member
    cdef double total, logarithm = 0
    old.size, old.scores[0], is_whole[0] = 1, 1, True
    for place in range(forest.size):
        old.outlooks[place], old.counts[place] = 1, forest.run.data.size
    for place in range(forest.size):
        prioritise(forest, place, &old)
        is_whole[0] &= grow(forest, place, width, &old, &new)
        old, new, total = new, old, 0
        for member in range(old.size):
            total += old.scores[member]
        if total == 0:
            return -INFINITY
        for member in range(old.size):
            old.scores[member] /= total
        logarithm += log(total)
    for member in range(old.size):
        forest.found[old.images[<size_t>member * forest.size]] += old.scores[member] * width
    forest.all_found += width
    return logarithm


cdef void prioritise(Forest* forest, int place, Beam* beam) noexcept nogil:
    """The members with one image of the first vertex lie together, and get one share."""
    cdef int turn, member, start, end, first
    cdef double total, roots, share, guessed = 0
    beam.priorities[0] = 1
    for turn in range(2 if place else 0):
        end = 0
        while end < beam.size:
            start, first, total, roots = end, beam.images[<size_t>end * forest.size], 0, 0
            while end < beam.size and beam.images[<size_t>end * forest.size] == first:
                total += beam.scores[end]
                beam.priorities[end] = sqrt(beam.scores[end])
                roots += beam.priorities[end]
                end += 1
            if turn == 0:
                guessed += sqrt(sqrt(total))
                continue
            share = sqrt(sqrt(total)) / guessed + sqrt(forest.found[first] / forest.all_found)
            for member in range(start, end):
                beam.priorities[member] *= share / roots


cdef int grow(Forest* forest, int place, int width, Beam* old, Beam* new) except -1 nogil:
    """Fill `new` with extensions of `old`. Return whether all were kept."""
    cdef Step* step = forest.steps + place
    cdef Span common
    cdef double least = threshold(forest, place, width, old), phase = uniform(forest)
    cdef double chance, unit, score
    cdef int member, image
    cdef size_t row
    cdef bint is_whole = True
    new.size = 0
    for member in range(old.size):
        row = <size_t>member * forest.size
        mark(forest, old.images + row, place, True)
        allowed(forest, step, place, old.images + row, &common)
        tick(forest.run, 8 + place + common.size)
        unit = old.priorities[member] / old.outlooks[row + place] / least if least else INFINITY
        for image in common.items[:common.size]:
            if forest.is_used[image]:
                continue
            chance = min(unit * step.weight[image], 1)
            if chance < 1:
                is_whole = False
                phase += chance
                if phase < 1:
                    continue
                phase -= 1
            if new.size <= width:  # Only rounding could make it more.
                old.images[row + place] = image
                score = old.scores[member] / old.outlooks[row + place] / chance
                admit(forest, place, old, row, score, new)
        mark(forest, old.images + row, place, False)
    return is_whole


cdef double threshold(Forest* forest, int place, int width, const Beam* old) except -1 nogil:
    """A priority below which extensions must be thinned out, so that at most `width` are kept."""
    cdef const Step* step = forest.steps + place
    cdef double total, priority, least = INFINITY, last = 0
    cdef int member, count
    cdef int64_t whole
    while least < 0.9 * last or least == INFINITY or last == INFINITY:
        last, total, whole = least, 0, 0
        tick(forest.run, 2 * old.size)
        for member in range(old.size):
            priority = old.priorities[member]
            count = old.counts[<size_t>member * forest.size + place]
            if step.link_count == 0:
                priority, count = priority * total_of(&step.everyone), step.everyone.images.size
            if priority >= last * count:
                whole += count
            else:
                total += priority
        if total == 0 or whole >= width:
            return 0 if total == 0 else last
        least = total / (width - whole)
    return least


cdef inline int admit(
    Forest* forest, int place, const Beam* old, size_t row, double score, Beam* new
) except -1 nogil:
    """Add the extension in a `row` of `old`, unless it leaves a later vertex no candidate."""
    cdef size_t size = forest.size, start = new.size * size
    cdef const int* images = old.images + row
    cdef Span later = forest.steps[place].later
    cdef int other, image, count
    cdef double outlook
    cdef const double* weight
    cdef Span common
    if crosses_gap(forest, place, images):
        return 0
    tick(forest.run, 16 + size)
    memcpy(new.outlooks + start, old.outlooks + row, size * sizeof(double))
    memcpy(new.counts + start, old.counts + row, size * sizeof(int))
    forest.is_used[images[place]] = True
    for other in later.items[:later.size]:
        allowed(forest, forest.steps + other, place, images, &common)
        tick(forest.run, 8 + common.size)
        weight, count, outlook = forest.steps[other].weight, 0, 0
        for image in common.items[:common.size]:
            count += not forest.is_used[image]
            outlook += 0 if forest.is_used[image] else weight[image]
        score *= outlook / new.outlooks[start + other]
        new.outlooks[start + other], new.counts[start + other] = outlook, count
        if count == 0:
            break
    forest.is_used[images[place]] = False
    if score > 0:
        memcpy(new.images + start, images, (place + 1) * sizeof(int))
        new.scores[new.size] = score
        new.size += 1
    return 0


cdef inline void mark(Forest* forest, const int* images, int count, bint is_used) noexcept nogil:
    cdef int image
    for image in images[:count]:
        forest.is_used[image] = is_used
