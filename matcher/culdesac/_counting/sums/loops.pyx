"""Run the nested loops of a nest, modulo `modulus`. planning.py explains the terms."""

cimport cython
from libc.stdint cimport uint64_t

from culdesac._core.bits cimport rarely, require
from culdesac._core.index cimport first_at_least
from culdesac._counting.sums.meter cimport Adjacency, Meter, adjacency, cells, degree, flush, tick
from culdesac._counting.sums.modular cimport plus, reduced, times

import numpy as np

cdef enum:
    MOST = 32
    EVERY = 0  # the sources, as in planning.py
    ROW = 1
    APEXES = 2
    ENTRIES = 3

MOST_VERTICES = MOST


cdef struct Table:
    uint64_t* values  # by vertex
    int* entries  # the vertices whose value is not 0
    int size
    unsigned int depends_on
    uint64_t filled_at
    Loop* loop


cdef struct Link:  # to a vertex that is mapped earlier
    int vertex
    Adjacency rows  # the arcs that meet the link's needs
    const int* arcs  # their numbers; NULL if they are all the arcs
    const uint64_t* weights  # by arc; NULL for all 1
    int* marks  # by data vertex, 1 more than the arc to it from the marked image, or else 0
    int* marked  # 1 more than that image, or else 0


cdef struct Loop:
    int vertex
    int source
    int given  # how many links the source settles; the others are checked
    int link_count
    int lookup_count
    int table_count
    int part_count
    bint is_bare  # nothing follows it, and its arcs have no weights
    bint is_target
    Table* target  # NULL if it adds to the output
    Loop* onward
    const int* marks  # of the first link to check, if there is one
    int* sifted  # scratch space for that check
    Link links[MOST]
    const uint64_t* lookups[MOST]  # weights by image, with a table as often as its power says
    Table* tables[MOST]
    Loop* parts[MOST]
    int powers[MOST]


cdef struct Source:
    const int* images
    int size
    int first_arc  # of a whole row
    const int* arcs[2]  # to the images, from each link; NULL for a whole row


cdef inline void add_entry(Table* table, int image, uint64_t term, uint64_t modulus) noexcept nogil:
    """`term` is not 0."""
    cdef uint64_t old = table.values[image], new = plus(old, term, modulus)
    cdef int at = 0
    table.values[image] = new
    table.entries[table.size] = image
    table.size += old == 0
    if rarely(new == 0):
        while table.entries[at] != image:
            at += 1
        table.size -= 1
        table.entries[at] = table.entries[table.size]


@cython.final
cdef class Loops:
    """Runs `nest` on one thread.

    `weights(factors, on_arcs)` gives a uint64 array, or None for no factors. If the nest has roots,
    the total of each of their images or arcs, times its coefficient, is added to `output`.
    """

    cdef object graph
    cdef object weights
    cdef Adjacency rows
    cdef Meter meter
    cdef uint64_t modulus
    cdef uint64_t coefficient
    cdef uint64_t* output
    cdef int tail  # the two roots, if the output is by arc; or else -1
    cdef int head
    cdef const int* opposite
    cdef Loop* first
    cdef bint has_ceiling
    cdef int ceiling
    cdef const int* apex_start
    cdef const int* apex_lists[3]
    cdef uint64_t clock
    cdef int image[MOST]
    cdef uint64_t mapped_at[MOST]
    cdef int arc[MOST][MOST]  # to a vertex's image, from that of a neighbour mapped before it
    cdef dict marks  # Links share them if they have the same vertex and needs.
    cdef list held

    def __init__(self, nest, graph, weights, modulus, output, poll):
        self.rows, self.meter = adjacency(graph.rows), Meter(0, <void*>poll)
        self.modulus, self.held = modulus % 2**64, [output, poll]
        self.output, self.has_ceiling = <uint64_t*>cells(output), nest.has_ceiling
        self.coefficient, self.tail = nest.coefficient % modulus, -1
        if len(nest.roots) == 2:
            self.tail, self.head = nest.roots
            self.opposite = <int*>cells(graph.opposite)
        self.graph, self.weights, self.marks = graph, weights, {}
        self.first = self.load(nest.first, NULL)

    cdef void* keep(self, array) except? NULL:
        self.held.append(array)
        return cells(array)

    cdef void* zeroed(self, size_t size) except NULL:
        return self.keep(np.zeros(size // 8 + 1, np.uint64))

    cdef Loop* load(self, planned, Table* target) except NULL:
        cdef Loop* loop = <Loop*>self.zeroed(sizeof(Loop))
        cdef Table* table
        cdef int at
        loop.vertex, loop.source = planned.vertex, planned.source
        loop.is_target = planned.is_target
        loop.given = loop.source if loop.source != ENTRIES else 0
        loop.link_count, loop.target = len(planned.links), target
        loop.table_count, loop.part_count = len(planned.tables), len(planned.parts)
        loop.is_bare = not (planned.parts or planned.onward)
        loop.is_bare = loop.is_bare and not (loop.is_target and target == NULL and self.tail >= 0)
        for at, link in enumerate(planned.links):
            self.load_link(link, &loop.links[at], at >= loop.given)
            loop.is_bare = loop.is_bare and not link.factors
        if loop.link_count > loop.given:
            loop.marks = loop.links[loop.given].marks
            loop.sifted = <int*>self.zeroed((self.rows.size + 1) * sizeof(int))
        if planned.factors:
            loop.lookups[0] = <uint64_t*>self.keep(self.weights(planned.factors, False))
            loop.lookup_count = 1
        for at, (filler, power, depends_on) in enumerate(planned.tables):
            table = loop.tables[at] = <Table*>self.zeroed(sizeof(Table))
            table.values = <uint64_t*>self.zeroed(self.rows.size * sizeof(uint64_t))
            table.entries = <int*>self.zeroed((self.rows.size + 1) * sizeof(int))
            table.depends_on = depends_on
            table.loop = self.load(filler, table)
            for _ in range(power):
                loop.lookups[loop.lookup_count] = table.values
                loop.lookup_count += 1
        for at, (part, power) in enumerate(planned.parts):
            loop.parts[at], loop.powers[at] = self.load(part, NULL), power
        if planned.onward is not None:
            loop.onward = self.load(planned.onward, target)
        if loop.source == APEXES and self.apex_start == NULL:
            index = self.graph.apexes(<object>self.meter.poll)
            self.apex_start = <int*>self.keep(index.start)
            for at in range(3):
                self.apex_lists[at] = <int*>self.keep(index.lists[at])
        return loop

    cdef int load_link(self, planned, Link* link, bint is_checked) except -1:
        link.vertex, link.rows = planned.vertex, self.rows
        link.weights = <uint64_t*>self.keep(self.weights(planned.factors, True))
        if planned.needs:
            self.held.append(rows := self.graph.rows_meeting(planned.needs))
            link.rows, link.arcs = adjacency(rows), <int*>cells(rows.arcs)
        if is_checked:
            if (key := (planned.vertex, planned.needs)) not in self.marks:
                self.marks[key] = np.zeros(self.rows.size + 1, np.int32)
            link.marks = <int*>cells(self.marks[key])
            link.marked = link.marks + self.rows.size
        return 0

    def total(self, int image, int stride):
        """The total over the first images in `range(image, vertices, stride)`."""
        cdef uint64_t weight, total = 0
        with nogil:
            while image < self.rows.size:
                tick(&self.meter, 4)
                self.ceiling = image if self.has_ceiling else self.rows.size
                weight = self.look_up(self.first, image)
                if weight:
                    self.go_on(self.first, image, self.coefficient, &weight)
                    total = plus(total, weight, self.modulus)
                image += stride
        flush(&self.meter)
        return total

    cdef int enter(self, const Loop* loop, uint64_t carried, uint64_t* total) except -1 nogil:
        """Sum over the images of one vertex. A target's additions are multiplied by `carried`."""
        cdef Source source
        cdef int at, place
        cdef uint64_t weight, running = 0
        for at in range(loop.table_count):
            self.fill(loop.tables[at])
        self.open_source(loop, &source)
        total[0] = 0
        tick(&self.meter, 12 + source.size)
        if source.size == 0:
            return 0
        for at in range(loop.given, loop.link_count):
            if loop.links[at].marked[0] != self.image[loop.links[at].vertex] + 1:
                self.mark(&loop.links[at])
        if loop.is_bare and self.run_tight_loop(loop, &source, carried, total):
            return 0
        for place in range(self.sift(loop, &source)):
            at = place if loop.sifted == NULL else loop.sifted[place]
            weight = self.weigh(loop, &source, at)
            if weight and (loop.part_count or loop.onward != NULL or loop.is_target):
                self.go_on(loop, source.images[at], carried, &weight)
            running = plus(running, weight, self.modulus)
        total[0] = running
        return 0

    cdef inline int sift(self, const Loop* loop, const Source* source) noexcept nogil:
        """List the places that pass one check, without a branch that would be hard to predict."""
        if loop.sifted == NULL:
            return source.size
        cdef const int* marks = loop.marks
        cdef const int* images = source.images
        cdef int* sifted = loop.sifted
        cdef int at, count = 0
        for at in range(source.size):
            sifted[count] = at
            count += marks[images[at]] != 0
        return count

    cdef inline int go_on(
        self, const Loop* loop, int image, uint64_t carried, uint64_t* weight
    ) except -1 nogil:
        """Map the loop's vertex, multiply `weight` by the parts, and pass it towards the target."""
        cdef uint64_t total, modulus = self.modulus
        cdef uint64_t* cell
        cdef int at, _power
        self.clock += 1
        self.image[loop.vertex], self.mapped_at[loop.vertex] = image, self.clock
        for at in range(loop.part_count):
            self.enter(loop.parts[at], 1, &total)
            for _power in range(loop.powers[at]):
                weight[0] = times(weight[0], total, modulus)
            if weight[0] == 0:
                return 0
        if loop.onward == NULL and not loop.is_target:
            return 0
        carried = times(carried, weight[0], modulus)
        if carried == 0:
            return 0
        if loop.onward != NULL:
            self.enter(loop.onward, carried, &total)
        elif loop.target != NULL:
            add_entry(loop.target, image, carried, modulus)
        else:
            if self.tail < 0:
                cell = self.output + image
            elif loop.vertex == self.head:
                cell = self.output + self.arc[self.head][self.tail]
            else:
                cell = self.output + self.opposite[self.arc[self.tail][self.head]]
            cell[0] = plus(cell[0], carried, modulus)
        return 0

    cdef inline uint64_t weigh(self, const Loop* loop, const Source* source, int at) noexcept nogil:
        """Find the arcs to an image from its links, and the product of their weights and its."""
        cdef int number, arc, image = source.images[at]
        cdef uint64_t weight = 1
        cdef const Link* link
        for number in range(loop.link_count - 1, -1, -1):
            link = &loop.links[number]
            if number >= loop.given:
                arc = link.marks[image] - 1
                if arc < 0:
                    return 0
            elif source.arcs[0] == NULL:
                arc = source.first_arc + at
            else:
                arc = source.arcs[number][at]
            require(self.rows.heads[arc] == image, "an arc leads to the image")
            self.arc[loop.vertex][link.vertex] = arc
            if link.weights != NULL:
                weight = times(weight, link.weights[arc], self.modulus)
        return times(weight, self.look_up(loop, image), self.modulus)

    cdef inline uint64_t look_up(self, const Loop* loop, int image) noexcept nogil:
        cdef uint64_t weight = 1
        cdef int at
        for at in range(loop.lookup_count):
            weight = times(weight, loop.lookups[at][image], self.modulus)
        return weight

    cdef inline bint run_tight_loop(
        self, const Loop* loop, const Source* source, uint64_t carried, uint64_t* result
    ) noexcept nogil:
        """Run a bare loop if it has one of the shapes where most time goes, and say if it has."""
        cdef int image, checks = loop.link_count - loop.given
        cdef uint64_t total = 0, modulus = self.modulus
        cdef const uint64_t* weights = loop.lookups[0]
        cdef const int* marks = loop.marks
        cdef Table target
        cdef uint64_t* output = self.output
        if loop.is_target and loop.target == NULL:
            if checks > 1:
                return False
            for image in source.images[:source.size]:
                total = times(carried, self.look_up(loop, image), modulus)
                total *= marks == NULL or marks[image] != 0
                output[image] = plus(output[image], total, modulus)
        elif loop.is_target:
            if checks or loop.lookup_count:
                return False
            target = loop.target[0]  # A copy can stay in registers.
            for image in source.images[:source.size]:
                add_entry(&target, image, carried, modulus)
            loop.target.size = target.size
        elif checks == 0 and loop.lookup_count == 0:
            total = reduced(source.size, modulus)
        elif checks == 0 and loop.lookup_count == 1:
            for image in source.images[:source.size]:
                total = plus(total, weights[image], modulus)
        elif checks == 0:
            for image in source.images[:source.size]:
                total = plus(total, self.look_up(loop, image), modulus)
        elif checks == 1 and loop.lookup_count == 0:
            for image in source.images[:source.size]:
                total += marks[image] != 0
            total = reduced(total, modulus)
        else:
            return False
        result[0] = total
        return True

    cdef inline void open_source(self, const Loop* loop, Source* source) noexcept nogil:
        cdef const Link* link = &loop.links[0]
        cdef int early = link.vertex, late = loop.links[1].vertex, arc, start
        cdef bint is_turned
        if loop.source == ENTRIES:
            source.images, source.size = loop.tables[0].entries, loop.tables[0].size
            return
        if loop.source == ROW:
            source.first_arc = start = link.rows.offset[self.image[early]]
            source.images = link.rows.heads + start
            source.size = degree(&link.rows, self.image[early])
            source.arcs[0] = NULL if link.arcs == NULL else link.arcs + start
        else:
            is_turned = self.mapped_at[early] > self.mapped_at[late]
            arc = self.arc[early][late] if is_turned else self.arc[late][early]
            start = self.apex_start[arc]
            source.images = self.apex_lists[0] + start
            source.size = self.apex_start[arc + 1] - start
            source.arcs[is_turned] = self.apex_lists[1] + start
            source.arcs[not is_turned] = self.apex_lists[2] + start
        if self.has_ceiling and source.size and source.images[source.size - 1] >= self.ceiling:
            source.size = first_at_least(source.images, source.size, self.ceiling)

    cdef int mark(self, const Link* link) except -1 nogil:
        cdef int at, old = link.marked[0] - 1, new = self.image[link.vertex]
        cdef Adjacency rows = link.rows
        cdef const int* arcs = link.arcs
        cdef int* marks = link.marks
        tick(&self.meter, 2 * degree(&rows, new))
        if old >= 0:
            for at in range(rows.offset[old], rows.offset[old + 1]):
                marks[rows.heads[at]] = 0
        for at in range(rows.offset[new], rows.offset[new + 1]):
            marks[rows.heads[at]] = 1 + (at if arcs == NULL else arcs[at])
        link.marked[0] = new + 1
        return 0

    cdef int fill(self, Table* table) except -1 nogil:
        """Fill it again if a vertex that it depends on has been mapped since."""
        cdef unsigned int others = table.depends_on
        cdef int image, vertex = 0
        cdef uint64_t total
        while others and not (others & 1 and self.mapped_at[vertex] > table.filled_at):
            others >>= 1
            vertex += 1
        if others:
            for image in table.entries[:table.size]:
                table.values[image] = 0
            table.size, table.filled_at = 0, self.clock
            self.enter(table.loop, 1, &total)
        return 0
