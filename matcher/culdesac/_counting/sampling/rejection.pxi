# Draw a match of the forest uniformly, and keep it if it is an embedding.


cdef int try_one(Forest* forest, int* row) except -1 nogil:
    """Return whether `row` has received an embedding."""
    cdef int* images = forest.images
    cdef int place, mapped = 0
    while mapped < forest.size and extend(forest, mapped, images):
        forest.is_used[images[mapped]] = True
        mapped += 1
    for place in range(mapped):
        forest.is_used[images[place]] = False
        row[forest.steps[place].vertex] = forest.run.data.position[images[place]]
    return mapped == forest.size


cdef inline int extend(Forest* forest, int place, int* images) except -1 nogil:
    cdef const Step* step = forest.steps + place
    cdef const Choices* choices = choices_by(forest, step, 0, images)
    cdef double wanted = uniform(forest) * total_of(choices)
    cdef int link, half, low = 0, size = choices.images.size
    tick(forest.run, 16 + 8 * step.link_count)
    while size > 1:
        half = size >> 1
        low = low + half if choices.sums[low + half - 1] <= wanted else low
        size -= half
    images[place] = choices.images.items[low]
    if forest.is_used[images[place]]:
        return False
    for link in range(1, step.link_count):
        if not holds(choices_by(forest, step, link, images).images, images[place]):
            return False
    return not crosses_gap(forest, place, images)
