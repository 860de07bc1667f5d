"""Run one query through a compiled search, timing only what happens without the GIL."""

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from libc.stdint cimport UINT64_MAX
from libc.string cimport memset
from posix.time cimport CLOCK_MONOTONIC, clock_gettime, timespec

from culdesac._core.arena cimport release, reset, take_ints, take_zeroed
from culdesac._core.index cimport label_size

import threading

import numpy as np

from culdesac._algorithm import COUNTERS, Outcome
from culdesac._aside import in_order
from culdesac._features import accepted
from culdesac._graph import joined_pairs
from culdesac._labels import WILD

cdef enum:
    BATCH_CELLS = 1 << 18  # the size of the arrays that a sink receives; larger ones miss the cache
    MOST_SPARE_BYTES = 1 << 26
    SHALLOW = 1024  # vertices
    STACK_PER_VERTEX = 1 << 16

cdef int FUEL = 1 << 15  # steps between readings of the clock: well under a millisecond
cdef double DELIVERY_INTERVAL = 0.01
cdef double SHORTEST_SHARE = 0.001  # seconds that a search runs before it gives work away
cdef int WILD_CODE = WILD
cdef object INT32 = np.dtype(np.int32)
cdef tuple NAMES = COUNTERS
cdef dict NO_COUNTS = dict.fromkeys(COUNTERS)
# The memory of the last kernel to go, for the next: a fresh page costs more than a small query.
cdef Arena spare


def set_pace(fuel, delivery_interval, shortest_share):
    """Give the old pace and set a new one, so that a test can make tiny searches share work."""
    global FUEL, DELIVERY_INTERVAL, SHORTEST_SHARE
    old = FUEL, DELIVERY_INTERVAL, SHORTEST_SHARE
    FUEL, DELIVERY_INTERVAL, SHORTEST_SHARE = fuel, delivery_interval, shortest_share
    return old


class OutOfTime(Exception):
    """Unwinds a search that has used up its time or its steps."""


cdef class Kernel:
    """Base of the compiled matchers. A subclass overrides `search`.

    `search` gets a query of at least one vertex, maybe disconnected, no larger than the data
    graph, whose labels all occur there, and a limit of at least 1. It filters and orders, calls
    `begin_search`, `place`s each image that it tries, and `report`s each embedding.

    `visitor`, if set, schedules by work, so it is called at the same points in every run. It gets
    the steps and the embeddings so far, and returns the steps after which it is to be called
    again. It may do other work meanwhile, raise `extra_seconds` to put off the deadline, or raise
    `OutOfTime` to end the search. `wanted` asks the search to give work to another thread.
    """

    def __init__(self, graph, Index index=None):
        self.graph = graph
        self.index = graph._derived(Index) if index is None else index

    def __dealloc__(self):
        global spare
        if spare.held < self.state.arena.held <= MOST_SPARE_BYTES:
            self.state.arena, spare = spare, self.state.arena
        release(&self.state.arena)

    cdef int search(self, Run* run) except -1 nogil:
        with gil:
            raise NotImplementedError

    def cancel(self):
        """From another thread, make this and every later search end as if out of time."""
        self.cancelled = True

    def run(self, query, *, limit=None, timeout=None, sink=None):
        """See `culdesac.Matcher.run`. Time spent in `sink` counts toward nothing."""
        query = accepted(self.graph, query, type(self).__name__, ())
        return self.execute(query, limit, timeout, sink)

    cdef execute(self, query, limit, timeout, sink):
        if self.busy:
            raise RuntimeError("a matcher runs one query at a time; prepare one for each thread")
        self.busy = True
        try:
            self.sink = sink
            self.hears_signals = threading.get_ident() == threading.main_thread().ident
            clear(self, UINT64_MAX if limit is None else min(limit, UINT64_MAX))
            possible = load_query(&self.state, query, self.graph._codes_of(query))
            if self.state.query.size > SHALLOW:
                return deep_search(self, possible, INFINITY if timeout is None else timeout)
            return timed_search(self, possible, INFINITY if timeout is None else timeout)
        finally:
            self.sink = self.batch = None
            self.busy = False


cdef void clear(Kernel kernel, uint64_t limit) noexcept:
    global spare
    cdef Run* run = &kernel.state
    cdef Arena arena = run.arena
    if arena.held == 0:
        arena, spare = spare, arena
    reset(&arena)
    memset(run, 0, sizeof(Run))
    run.arena = arena
    run.data = &kernel.index.data
    run.kernel = <void*>kernel
    run.limit, run.candidates = limit, -1
    kernel.extra_seconds = 0
    run.fuel = run.issued = FUEL if kernel.visitor is None else FUEL // 4  # an early first visit


cdef int* cells_of(array) except? NULL:
    """The memory of a contiguous int32 array. A typed view would cost more than a small search."""
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_SIMPLE)
    cdef int* cells = <int*>view.buf
    cdef bint is_right = view.itemsize == sizeof(int)
    PyBuffer_Release(&view)
    if not is_right:
        raise TypeError("expected an array of int32")
    return cells


cdef bint load_query(Run* run, query, list data_codes) except -1:
    """Fill `run.query`, and say whether the data graph has the vertices and labels for it."""
    pairs = query._edges.ends if query._is_plain else joined_pairs(query)
    cdef const int* codes = cells_of(query._label_codes)
    cdef const int* edges = cells_of(pairs)
    cdef int size = len(query._label_codes), edge_count = len(pairs), vertex, edge, end
    cdef int* label = take_ints(&run.arena, size)
    cdef int* offset = <int*>take_zeroed(&run.arena, (size + 2) * sizeof(int))
    cdef int* heads = take_ints(&run.arena, 2 * edge_count)
    cdef bint possible = size <= run.data.size
    for vertex in range(size):
        label[vertex] = data_codes[codes[vertex]]
        if label[vertex] == WILD_CODE:
            label[vertex] = run.data.label_count if run.data.label_count > 1 else 0
        else:
            possible = possible and label[vertex] >= 0 and label_size(run.data, label[vertex]) > 0
    for edge in range(edge_count):
        for end in range(2):
            offset[edges[2 * edge + end] + 2] += 1
    for vertex in range(size):
        offset[vertex + 2] += offset[vertex + 1]
    # The edges are sorted, so each list fills in ascending order.
    for edge in range(edge_count):
        for end in range(2):
            vertex = edges[2 * edge + end]
            heads[offset[vertex + 1]] = edges[2 * edge + 1 - end]
            offset[vertex + 1] += 1
    run.query = Query(size, edge_count, label, offset, heads)
    return possible


cdef deep_search(Kernel kernel, bint possible, double timeout):
    """A thread's usual stack is too small for it."""
    running = threading.Lock()

    def search():
        with running:
            return None if kernel.extra_seconds < 0 else timed_search(kernel, possible, timeout)

    kernel.hears_signals = False
    try:
        return next(in_order([search], 1, kernel.state.query.size * STACK_PER_VERTEX))
    finally:
        kernel.extra_seconds = -INFINITY
        with running:  # Nothing else may use the kernel until it has stopped.
            pass


cdef timed_search(Kernel kernel, bint possible, double timeout):
    cdef Run* run = &kernel.state
    cdef double ended
    open_rows(kernel)
    status = "complete"
    try:
        with nogil:
            run.started = now()
            run.deadline = run.started + timeout
            run.next_delivery = run.started + DELIVERY_INTERVAL
            if run.limit > 0 and run.query.size == 0:
                run.calls = 1
                report(run)
            elif run.limit > 0 and possible:
                kernel.search(run)
            ended = now()
    except OutOfTime:
        ended = now()
        status = "timeout"
    if run.embeddings == run.limit:
        status = "limit"
    cdef double searching = ended - run.search_started if run.search_started else 0.0
    cdef double seconds = ended - run.started
    hand_over(run, False)
    counts = (
        seconds - searching,
        searching,
        run.futile_calls,
        run.patterns_stored,
        run.pattern_hits,
        run.empty_failures,
        run.collision_failures,
        run.matching_failures,
        run.restarts,
        work_done(run),
        run.candidates if possible else 0,
    )
    outcome = Outcome.__new__(Outcome)  # A frozen class sets its fields slowly.
    cdef dict fields = outcome.__dict__, counters = NO_COUNTS.copy()
    for at in range(len(counts)):
        counters[NAMES[at]] = counts[at]
    if possible and run.candidates < 0:
        del counters["candidates"]
    fields["embeddings"], fields["status"], fields["seconds"] = run.embeddings, status, seconds
    fields["calls"], fields["counters"] = run.calls, counters
    return outcome


cdef inline double now() noexcept nogil:
    cdef timespec time
    clock_gettime(CLOCK_MONOTONIC, &time)
    return time.tv_sec + 1e-9 * time.tv_nsec


cdef void begin_search(Run* run) noexcept nogil:
    """Mark the end of filtering and ordering."""
    run.search_started = now()


cdef int poll(Run* run) except -1 nogil:
    cdef double time = now()
    run.issued += FUEL - run.fuel
    run.fuel = FUEL
    if time >= run.deadline + (<Kernel>run.kernel).extra_seconds or (<Kernel>run.kernel).cancelled:
        with gil:
            raise OutOfTime
    if (<Kernel>run.kernel).wanted and run.search_started:
        run.wanted = time > run.search_started + SHORTEST_SHARE
    if time >= run.next_delivery:
        run.next_delivery = time + DELIVERY_INTERVAL
        if (<Kernel>run.kernel).hears_signals or has_rows_for_sink(run):
            with gil:
                PyErr_CheckSignals()
                hand_over(run, True)
    if (<Kernel>run.kernel).visitor is not None and work_done(run) >= run.next_visit:
        with gil:
            run.next_visit = (<Kernel>run.kernel).visitor(work_done(run), run.embeddings)
    return 0


cdef int open_rows(Kernel kernel) except -1:
    cdef Run* run = &kernel.state
    cdef int size = run.query.size
    run.rows.capacity = max(min(run.limit, <uint64_t>(BATCH_CELLS // max(size, 1))), <uint64_t>1)
    run.rows.draft = <int*>take_zeroed(&run.arena, (size + ROW_STRIDE) * sizeof(int))
    if kernel.sink is not None:
        open_batch(kernel)
    if kernel.sink is None or size == 0:  # An array without columns has no room for the spill.
        run.rows.start = take_ints(&run.arena, run.rows.capacity * size + ROW_STRIDE)
    rewind_rows(run)
    return 0


cdef int open_batch(Kernel kernel) except -1:
    cdef Run* run = &kernel.state
    cdef int spare_rows = ROW_STRIDE // max(run.query.size, 1) + 1
    kernel.batch = np.empty((run.rows.capacity + spare_rows, run.query.size), INT32)
    run.rows.start = cells_of(kernel.batch)
    return 0


cdef inline void rewind_rows(Run* run) noexcept nogil:
    run.rows.next, run.rows.earlier = run.rows.start, run.embeddings
    run.rows.room = min(<uint64_t>run.rows.capacity, run.limit - run.embeddings)


cdef inline bint has_rows_for_sink(const Run* run) noexcept nogil:
    return (<Kernel>run.kernel).sink is not None and run.embeddings > run.rows.earlier


cdef int make_room(Run* run) except -1 nogil:
    """Deal with rows that are full. Return 1 if that is because the limit is met."""
    if run.embeddings == run.limit:
        return 1
    if (<Kernel>run.kernel).sink is None:
        rewind_rows(run)
    else:
        with gil:
            hand_over(run, True)
    return 0


cdef int hand_over(Run* run, bint goes_on) except -1:
    """Pass the waiting embeddings to the sink, with the clock stopped."""
    if not has_rows_for_sink(run):
        return 0
    cdef Kernel kernel = <Kernel>run.kernel
    cdef double stopped = now()
    cdef int count = run.embeddings - run.rows.earlier
    batch = kernel.batch[:count]
    if 2 * count < run.rows.capacity:  # A few rows should not keep a large array alive.
        batch = batch.copy()
    elif goes_on:
        open_batch(kernel)
    rewind_rows(run)
    kernel.sink(batch)
    cdef double pause = now() - stopped
    run.started += pause
    run.deadline += pause
    run.next_delivery += pause
    if run.search_started:
        run.search_started += pause
    return 0
