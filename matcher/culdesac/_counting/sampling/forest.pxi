# The order, its links, and the weights. A query vertex goes by its *place* in the order.


# The candidates of a vertex that one image allows, by one link.
cdef struct Choices:
    Span images
    const double* sums  # of their weights, up to and with each


cdef struct Link:
    int place
    const Relation* relation
    Choices** choices  # by the image at `place`; each is NULL until it is needed
    # What this link and the earlier ones allowed when it was last asked, and for which image.
    Span common
    int image


cdef struct Step:
    int vertex
    int label
    double* weight  # by image; at most 1, and 0 for no candidate
    Link* links
    int link_count
    Span later  # the places that have a link from it
    Choices everyone  # if it has no link


cdef struct Forest:
    Run* run
    const Problem* problem
    int size
    Step* steps
    int* images  # scratch space, by place
    char* is_used  # scratch space, by image; all 0 between uses
    uint64_t random
    double* found  # by image of the first vertex, its part of the beams that have ended
    double all_found


cdef inline double uniform(Forest* forest) noexcept nogil:
    """From 0 up to 1."""
    return (next_random(&forest.random) >> 11) / 9007199254740992.0


cdef void* by_image(Forest* forest, int label, size_t item) except NULL nogil:
    """A zeroed array, to be indexed by the data vertices of `label`."""
    cdef size_t start = range_start(forest.run.data, label), end = range_end(forest.run.data, label)
    tick(forest.run, end - start)
    return <char*>take_zeroed(&forest.run.arena, (end - start) * item) - start * item


cdef int link_steps(Forest* forest, const int* order, const int* links) except -1 nogil:
    cdef int place, other, number, size = forest.size
    cdef const int* labels = forest.run.query.label
    cdef Step* step
    cdef int* later
    forest.steps = <Step*>take_zeroed(&forest.run.arena, size * sizeof(Step))
    forest.found = <double*>by_image(forest, labels[order[0]], sizeof(double))
    forest.images = take_ints(&forest.run.arena, size)
    forest.is_used = <char*>take_zeroed(&forest.run.arena, forest.run.data.size)
    for place in range(size):
        step = forest.steps + place
        step.vertex, step.label = order[place], labels[order[place]]
        step.weight = <double*>by_image(forest, step.label, sizeof(double))
        step.links = <Link*>take(&forest.run.arena, place * sizeof(Link))
        step.later.items = later = take_ints(&forest.run.arena, size - place)
        for other in range(size):
            number = links[order[other] * size + step.vertex]
            if number >= 0 and other < place:
                step.links[step.link_count] = Link(
                    other,
                    forest.problem.relations + number,
                    <Choices**>by_image(forest, labels[order[other]], sizeof(void*)),
                    Span(take_ints(&forest.run.arena, range_size(forest.run.data, step.label)), 0),
                    -1,
                )
                step.link_count += 1
            elif number >= 0:
                later[step.later.size] = other
                step.later.size += 1
    return 0


cdef double weigh_candidates(Forest* forest, const Candidates* found) except? -1 nogil:
    """Return the logarithm of the number of the forest's matches."""
    cdef int place, image, start, end
    cdef double largest, logarithm = 0
    cdef Step* step
    cdef int* everyone
    for place in range(forest.size - 1, -1, -1):
        step, largest = forest.steps + place, 0
        start = range_start(forest.run.data, step.label)
        end = range_end(forest.run.data, step.label)
        for image in range(start, end):
            if has_bit(found[step.vertex].bits, image):
                step.weight[image] = ways_below(forest, place, image)
                largest = max(largest, step.weight[image])
        if largest == 0:
            return -INFINITY
        for image in range(start, end):
            step.weight[image] /= largest
        logarithm += log(largest)
        if step.link_count == 0:
            everyone = take_ints(&forest.run.arena, end - start)
            for image in range(start, end):
                everyone[image - start] = image
            step.everyone = new_choices(forest, step, Span(everyone, end - start))[0]
            logarithm += log(total_of(&step.everyone))
    return logarithm


cdef inline double ways_below(Forest* forest, int place, int image) except -1 nogil:
    cdef Span later = forest.steps[place].later, row
    cdef const Step* child
    cdef int other, head
    cdef double total, ways = 1
    for other in later.items[:later.size]:
        child = forest.steps + other
        if child.links[0].place == place:
            row, total = row_at(child.links[0].relation, image, child.label), 0
            tick(forest.run, 4 + row.size)
            for head in row.items[:row.size]:
                total += child.weight[head]
            ways *= total
    return ways


cdef Choices* new_choices(Forest* forest, const Step* step, Span row) except NULL nogil:
    cdef int image, size = 0
    cdef double total = 0
    tick(forest.run, 16 + 2 * row.size)
    for image in row.items[:row.size]:
        size += step.weight[image] > 0
    cdef Choices* choices = <Choices*>take(&forest.run.arena, sizeof(Choices) + 12 * <size_t>size)
    cdef double* sums = <double*>(choices + 1)
    cdef int* images = <int*>(sums + size)
    choices[0] = Choices(Span(images, size), sums)
    size = 0
    for image in row.items[:row.size]:
        if step.weight[image] > 0:
            total += step.weight[image]
            images[size], sums[size] = image, total
            size += 1
    return choices


cdef inline const Choices* choices_by(
    Forest* forest, const Step* step, int link, const int* images
) except NULL nogil:
    """What one link allows, given the `images` by place. A step without links allows everyone."""
    if rarely(step.link_count == 0):
        return &step.everyone
    cdef const Link* own = step.links + link
    cdef int image = images[own.place]
    if rarely(own.choices[image] == NULL):
        own.choices[image] = new_choices(forest, step, row_at(own.relation, image, step.label))
    return own.choices[image]


cdef inline int allowed(
    Forest* forest, Step* step, int last, const int* images, Span* common
) except -1 nogil:
    """Find the candidates that the links up to the place `last` allow."""
    cdef int link, image, kept
    cdef Link* own
    cdef Span few, many
    common[0] = choices_by(forest, step, 0, images).images
    for link in range(step.link_count):
        own = step.links + link
        if own.place > last:
            break
        if own.image != images[own.place]:
            own.image = images[own.place]
            if link + 1 < step.link_count:
                step.links[link + 1].image = -1
            if link:
                few, many, kept = common[0], choices_by(forest, step, link, images).images, 0
                if few.size > many.size:
                    few, many = many, few
                tick(forest.run, 8 + 3 * few.size)
                for image in few.items[:few.size]:
                    (<int*>own.common.items)[kept] = image
                    kept += holds(many, image)
                own.common.size = kept
        if link:
            common[0] = own.common
    return 0


cdef inline double total_of(const Choices* choices) noexcept nogil:
    return choices.sums[choices.images.size - 1] if choices.images.size else 0


cdef inline bint holds(Span span, int image) noexcept nogil:
    cdef int at = first_at_least(span.items, span.size, image)
    return at < span.size and span.items[at] == image


cdef inline int crosses_gap(Forest* forest, int place, const int* images) except -1 nogil:
    """Whether the image at `place` is related to an earlier one that it must not be."""
    cdef const Step* step = forest.steps + place
    cdef int earlier, other
    if not is_gap(forest.problem, step.vertex, step.vertex):
        return False
    cdef Span around = query_neighbours(&forest.run.query, step.vertex)
    tick(forest.run, 4 * place)
    for earlier in range(place):
        other = forest.steps[earlier].vertex
        if is_gap(forest.problem, other, step.vertex) and not holds(around, other):
            relation = relation_between(forest.problem, other, step.vertex)
            if holds(row_at(relation, images[earlier], step.label), images[place]):
                return True
    return False
