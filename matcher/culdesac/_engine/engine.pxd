"""What passes between the engine and its compiled variants."""

from libc.stdint cimport uint64_t

from culdesac._core.kernel cimport Run
from culdesac._engine.tables cimport Tables


cdef struct Settings:
    # The package's OPTIONS explain each field.
    bint patterns
    bint jumps
    bint matching
    bint restarts
    bint late_restarts
    bint weights
    bint last_conflict
    bint twins
    bint consistency
    bint lookahead
    bint leaves
    bint hops
    bint sprint
    bint induced
    uint64_t restart_failures
    uint64_t seed


cdef class Variant:
    cdef int solve(self, Run* run, const Tables* tables, const Settings* settings) except -1 nogil
