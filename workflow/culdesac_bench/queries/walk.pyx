"""Cut queries out of a graph by random walks, in integer arithmetic alone.

Any change to which random numbers are drawn changes every query set, and so needs a new
format version.
"""

cimport cython
from libc.stdint cimport uint64_t

import numpy as np

cdef enum:
    # Steps without a new vertex before a walk is led out. Leaving a clique by a long tail takes
    # a number of steps cubic in the size; on protein networks the limit is out of reach.
    PATIENCE = 10_000
    UNVISITED = -1


def component_sizes(const long long[::1] offset, const int[::1] neighbours):
    """For each vertex, the number of vertices in its connected component."""
    cdef int count = offset.shape[0] - 1, root, head, tail
    cdef long long arc
    result = np.zeros(count, np.int32)
    cdef int[::1] sizes = result
    cdef int[::1] queue = np.empty(count, np.int32)
    for root in range(count):
        if sizes[root]:
            continue
        queue[0], sizes[root], head, tail = root, 1, 0, 1
        while head < tail:
            for arc in range(offset[queue[head]], offset[queue[head] + 1]):
                if not sizes[neighbours[arc]]:
                    sizes[neighbours[arc]] = 1
                    queue[tail] = neighbours[arc]
                    tail += 1
            head += 1
        for head in range(tail):
            sizes[queue[head]] = tail
    return result


@cython.final
cdef class Walker:
    """Builds one query at a time. Query vertices are numbered in the order of their first visit.

    Vertex v has the neighbours `neighbours[offset[v]:offset[v + 1]]`. `starts` is not empty, and
    each of its vertices lies in a component of at least `size` vertices.
    """

    cdef const long long[::1] offset
    cdef const int[::1] neighbours, starts
    cdef int[::1] visited  # the data vertex behind each query vertex
    cdef int[::1] number  # the query vertex of each data vertex, or UNVISITED
    cdef unsigned char[:, ::1] joined  # the query's edges, above the diagonal
    cdef int size, edge_count
    cdef uint64_t set_key, state

    def __init__(self, offset, neighbours, starts, int size, uint64_t seed):
        self.offset, self.neighbours, self.starts, self.size = offset, neighbours, starts, size
        self.visited = np.empty(size, np.int32)
        self.number = np.full(len(offset) - 1, UNVISITED, np.int32)
        self.joined = np.zeros((size, size), np.uint8)
        self.set_key = derived(derived(0, seed), size)

    def cut(self, uint64_t index, bint induced, int added_edges):
        """Query `index` of the set, as (data vertices, sorted edges). It depends on no other."""
        cdef int vertex
        self.state = derived(self.set_key, index)
        self.edge_count = 0
        self.walk()
        if induced:
            self.join_all_adjacent()
        self.join_at_random(added_edges)
        for vertex in range(self.size):
            self.number[self.visited[vertex]] = UNVISITED
        return np.array(self.visited), self.take_edges()

    cdef void walk(self) noexcept:
        cdef int here = self.starts[random_below(&self.state, self.starts.shape[0])]
        cdef int there, found = 1, idle = 0
        self.visited[0], self.number[here] = here, 0
        while found < self.size:
            if idle < PATIENCE:
                there = self.random_neighbour(here)
            else:
                there = self.random_exit(found, &here)
            idle += 1
            if self.number[there] == UNVISITED:
                self.visited[found], self.number[there] = there, found
                found += 1
                idle = 0
            self.join(self.number[here], self.number[there])
            here = there

    cdef int random_neighbour(self, int vertex) noexcept:
        cdef int degree = self.offset[vertex + 1] - self.offset[vertex]
        return self.neighbours[self.offset[vertex] + random_below(&self.state, degree)]

    cdef int random_exit(self, int found, int* inside) noexcept:
        """Draw an edge that leaves the visited vertices: set `inside`, return the other end."""
        cdef int position, vertex, outside = UNVISITED, exits = 0
        cdef long long arc
        for position in range(found):
            vertex = self.visited[position]
            for arc in range(self.offset[vertex], self.offset[vertex + 1]):
                if self.number[self.neighbours[arc]] == UNVISITED:
                    exits += 1
                    if random_below(&self.state, exits) == 0:
                        inside[0], outside = vertex, self.neighbours[arc]
        return outside

    cdef void join(self, int first, int second) noexcept:
        cdef unsigned char* cell = &self.joined[min(first, second), max(first, second)]
        self.edge_count += not cell[0]
        cell[0] = True

    cdef void join_all_adjacent(self) noexcept:
        cdef int position, vertex
        cdef long long arc
        for position in range(self.size):
            vertex = self.visited[position]
            for arc in range(self.offset[vertex], self.offset[vertex + 1]):
                if self.number[self.neighbours[arc]] > position:
                    self.join(position, self.number[self.neighbours[arc]])

    cdef void join_at_random(self, int count) noexcept:
        """Add `count` edges, at most size - 2: a walk's last vertex lacks that many."""
        cdef int first, second, wanted = self.edge_count + count
        while self.edge_count < wanted:
            first = random_below(&self.state, self.size)
            second = random_below(&self.state, self.size)
            if first != second:
                self.join(first, second)

    cdef take_edges(self):
        """List the edges, and leave `joined` clear for the next query."""
        result = np.empty((self.edge_count, 2), np.int32)
        cdef int[:, ::1] edges = result
        cdef int first, second, row = 0
        for first in range(self.size):
            for second in range(first + 1, self.size):
                if self.joined[first, second]:
                    self.joined[first, second] = False
                    edges[row, 0], edges[row, 1] = first, second
                    row += 1
        return result


cdef inline uint64_t next_random(uint64_t* state) noexcept:
    """SplitMix64 (Steele, Lea and Flood 2014). The library's may change, and this may not."""
    state[0] += 0x9E3779B97F4A7C15ULL
    cdef uint64_t value = (state[0] ^ (state[0] >> 30)) * 0xBF58476D1CE4E5B9ULL
    value = (value ^ (value >> 27)) * 0x94D049BB133111EBULL
    return value ^ (value >> 31)


cdef inline int random_below(uint64_t* state, int bound) noexcept:
    return <int>(((next_random(state) >> 32) * <uint64_t>bound) >> 32)


cdef inline uint64_t derived(uint64_t key, uint64_t value) noexcept:
    """A key unrelated to those of all other pairs."""
    key ^= value
    return next_random(&key)
