"""Count, time and stop a library's search from inside its callbacks.

None of the libraries takes a clock, but each asks whether two vertices may match, and "no" to
every pair unwinds it. The callbacks are compiled for speed, and for safety: igraph takes an
exception in one, Ctrl-C included, as a plain "no", and would return a wrong count.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport UINT64_MAX, uint64_t
from posix.time cimport CLOCK_MONOTONIC, clock_gettime, timespec

import numpy as np

from culdesac import Outcome

cdef double VISIT_INTERVAL = 0.01


@cython.final
cdef class Meter:
    """The state of one search. Its clock starts at once."""

    cdef public uint64_t embeddings
    cdef public object data_kinds, query_kinds  # for `edges_fit`: the labels of each edge
    cdef uint64_t limit
    cdef double started, deadline, next_visit
    cdef bint out_of_time
    cdef object sink, error
    cdef list rows

    def __init__(self, limit, double timeout, sink):
        self.limit = UINT64_MAX if limit is None else min(limit, UINT64_MAX)
        self.sink, self.rows = sink, []
        self.started = now()
        self.deadline = self.started + timeout
        self.next_visit = self.started + VISIT_INTERVAL

    def same_label(self, first, second):
        """Whether the labels are equal and the search may go on."""
        return first == second and self.may_go_on()

    def any_pair(self, _data, _query, _data_vertex, _query_vertex):
        """igraph's `node_compat_fn`."""
        return self.may_go_on()

    def edges_fit(self, _data, _query, data_edge, query_edge):
        """igraph's `edge_compat_fn`."""
        return self.query_kinds[query_edge] <= self.data_kinds[data_edge]

    def add_listed(self, _data, _query, _preimages, images):
        """igraph's `callback`: count an embedding, and say whether more are wanted."""
        if self.sink is not None:
            self.rows.append(images)
        self.embeddings += 1
        return self.embeddings < self.limit

    def add_all(self, mappings):
        """Count embeddings of the form {data vertex: query vertex}, up to the limit."""
        for mapping in mappings:
            if self.sink is not None:
                self.rows.append(sorted(mapping, key=mapping.__getitem__))
            self.embeddings += 1
            if self.embeddings == self.limit:
                break

    def finish(self):
        """Stop the clock, deliver what is left, and return the `Outcome`."""
        cdef double seconds = now() - self.started
        if self.error is not None:
            raise self.error
        self.hand_over()
        status = "timeout" if self.out_of_time else "complete"
        if self.embeddings == self.limit:
            status = "limit"
        return Outcome(self.embeddings, status, seconds)

    cdef bint may_go_on(self) noexcept:
        cdef double time = now()
        if time >= self.deadline:
            self.out_of_time = True
        elif time >= self.next_visit:
            self.visit()
        return not self.out_of_time and self.error is None

    cdef void visit(self) noexcept:
        """Serve other threads, signals and the sink. An exception waits for `finish`."""
        if self.error is not None:
            return
        with nogil:  # igraph and rustworkx never release it themselves.
            pass
        try:
            PyErr_CheckSignals()
            self.hand_over()
        except BaseException as error:
            self.error = error
        self.next_visit = now() + VISIT_INTERVAL

    cdef hand_over(self):
        """Pass the waiting embeddings to the sink, with the clock stopped."""
        if not self.rows:
            return
        cdef double stopped = now()
        self.sink(np.array(self.rows, np.int32))
        self.rows = []
        cdef double pause = now() - stopped
        self.started += pause
        self.deadline += pause


cdef inline double now() noexcept:
    cdef timespec time
    clock_gettime(CLOCK_MONOTONIC, &time)
    return time.tv_sec + 1e-9 * time.tv_nsec
