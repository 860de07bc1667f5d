# The filter is GraphGrep's (Giugno and Shasha 2002): an embedding maps the query's paths to
# distinct paths with the same labels, so a graph needs at least as many of each. The counts are
# hashed into a profile of 256 bytes per graph. A vertex's signature does the same for its
# neighbours' labels.

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

cdef enum:
    PROFILE = 256
    LONGEST_PATH = 4  # edges
    DEGREE_COUNTERS = 16  # counter d: the vertices with at least d neighbours
    PATH_STEPS = 64  # per vertex and edge; a denser graph counts shorter paths only
    CLASSES = 8  # of labels in a signature, with four bits each

# The counters of the paths of k edges are those from FIRST_COUNTER[k] up to FIRST_COUNTER[k + 1].
cdef int[LONGEST_PATH + 2] FIRST_COUNTER = [DEGREE_COUNTERS, 48, 96, 144, 192, PROFILE]


cdef struct Paths:
    View graph
    uint8_t* profile
    int longest
    int64_t steps_left
    int[LONGEST_PATH + 1] path


cdef void sign(const View* graph, const int* class_of, uint32_t* signature) noexcept nogil:
    cdef int vertex, pair, label, shift
    for vertex in range(graph.size):
        for pair in range(graph.offset[vertex], graph.offset[vertex + 1]):
            label = graph.label[graph.neighbours[pair]]
            if label >= 0:
                shift = 4 * (class_of[label] % CLASSES)
                signature[vertex] |= ((signature[vertex] >> shift << 1 | 1) & 15) << shift


cdef void fill_profile(View graph, uint8_t* profile, bint is_query) noexcept nogil:
    """Where paths are too many to count, a query claims fewer and a data graph claims the most."""
    cdef Paths paths
    cdef int vertex, counter
    for vertex in range(graph.size):
        for counter in range(min(degree(&graph, vertex) + 1, <int>DEGREE_COUNTERS)):
            profile[counter] += profile[counter] < 255
    paths.graph, paths.profile, paths.longest = graph, profile, LONGEST_PATH
    while True:
        paths.steps_left = PATH_STEPS * (
            <int64_t>graph.size + graph.offset[graph.size] - graph.offset[0]
        )
        for vertex in range(graph.size):
            follow(&paths, vertex, 0, 0)
        if paths.steps_left >= 0:
            break
        memset(profile + DEGREE_COUNTERS, 0, PROFILE - DEGREE_COUNTERS)
        paths.longest -= 1
    counter = FIRST_COUNTER[paths.longest + 1]
    memset(profile + counter, 0 if is_query else 255, PROFILE - counter)


cdef void follow(Paths* paths, int vertex, int length, uint64_t spelling) noexcept nogil:
    """Count the path of `length` edges that ends at `vertex`, and those that continue it."""
    cdef int pair, earlier, other, first = FIRST_COUNTER[length]
    paths.steps_left -= 1
    if paths.graph.label[vertex] < 0:
        return
    spelling = ((spelling >> 29) + paths.graph.label[vertex] + 1) * 0x9E3779B97F4A7C15ULL
    first += ((spelling >> 32) * (FIRST_COUNTER[length + 1] - first)) >> 32
    paths.profile[first] += paths.profile[first] < 255
    paths.path[length] = vertex
    if length == paths.longest or paths.steps_left < 0:
        return
    for pair in range(paths.graph.offset[vertex], paths.graph.offset[vertex + 1]):
        other = paths.graph.neighbours[pair]
        for earlier in range(length):
            if paths.path[earlier] == other:
                break
        else:
            follow(paths, other, length + 1, spelling)


cdef inline bint covers(const uint8_t* have, const uint8_t* need) noexcept nogil:
    cdef uint8_t lacks = 0
    cdef int block, at
    for block in range(0, PROFILE, 64):
        for at in range(block, block + 64):
            lacks |= have[at] < need[at]
        if lacks:
            return False
    return True
