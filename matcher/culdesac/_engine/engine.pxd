"""What passes between the engine and the builds of its search."""

from libc.stdint cimport int64_t, uint64_t

from culdesac._core.kernel cimport Run
from culdesac._problem.problem cimport Problem
from culdesac._problem.relations cimport Relation


cdef struct Settings:
    # The package's OPTIONS explain each field.
    bint patterns
    bint jumps
    bint matching
    bint restarts
    bint weights
    bint last_conflict
    bint twins
    bint peers
    bint consistency
    bint lookahead
    bint leaves
    bint hops
    bint sprint
    bint steady
    bint degrees
    bint shared_neighbours
    bint bidomains
    bint packing
    bint promise
    uint64_t restart_failures
    uint64_t seed


cdef struct Choice:
    # Where the search stands at one depth: it has exhausted the candidates of `vertex` in the
    # cyclic range [first, current).
    int vertex
    int first
    int current


cdef struct Nogood:
    # The path on which a static search that had found embeddings gave up.
    const Choice* choices
    int length  # 0 if there is none


cdef struct Remainder:
    # What a search that gave its work away had left at one depth: `candidates` for `vertex`. The
    # deeper remainders all lie below `current`.
    Remainder* deeper
    int vertex
    int current
    int* candidates
    int size


cdef struct Audit:
    # Every true embedding, for a checked build to test what the search learns.
    const int* images  # a row for each; NULL for no audit
    char* is_reported
    int count


cdef struct Exchange:
    Nogood nogood  # in and out
    Remainder* remainders  # out, from the root down; NULL if the search gave nothing away
    const Relation* by_class  # for cycles.pxi; NULL if there are none
    Audit audit
    # Works for about so many steps on components.py, and returns whether an embedding is possible.
    int (*pack)(Run* run, int64_t steps) except -1 nogil
    const int* hints  # by vertex, the candidate to try first, or -1; NULL until `pack` is done


cdef class Build:
    cdef int solve(
        self, Run* run, const Problem* problem, const Settings* settings, Exchange* exchange
    ) except -1 nogil
