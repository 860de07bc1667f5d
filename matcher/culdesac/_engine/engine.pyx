"""Hand each query to the build of the search that suits its size and this CPU.

search.pxi is compiled with masks of one word (narrow) or of sixteen (wide), for any CPU (portable)
or for one with AVX2 and the bit instructions that came with it. A fifth build has 64 words (huge).
"""

cimport cython
from libc.string cimport memcpy

from culdesac._core.kernel cimport tick, work_done
from culdesac._problem.cycles cimport CYCLE_CLASSES
from culdesac._problem.problem cimport ProblemKernel
from culdesac._problem.relations cimport Tables

from functools import cache
from importlib import import_module

import numpy as np

from culdesac._algorithm import Outcome
from culdesac._core.kernel import OutOfTime
from culdesac._core.machine import RUNS_AVX2
from culdesac._engine.team import search_together
from culdesac._errors import SearchTimeout
from culdesac._problem.compiling import compile_terms, restricting
from culdesac._problem.cycles import cycle_tables
from culdesac._problem.relations import by_degree, by_hash


cdef class Build:
    cdef int solve(
        self, Run* run, const Problem* problem, const Settings* settings, Exchange* exchange
    ) except -1 nogil:
        with gil:
            raise NotImplementedError


@cache
def builds(with_avx2):
    """The narrow and the wide one. They hold no state."""
    names = [f"{width}_{'avx2' if with_avx2 else 'portable'}" for width in ("narrow", "wide")]
    return tuple([import_module(f"culdesac._engine.{name}").Solver() for name in names])


@cython.final
cdef class Engine(ProblemKernel):
    cdef Settings settings
    cdef Exchange exchange
    cdef Build narrow
    cdef Build wide
    cdef Build huge
    cdef Relation[CYCLE_CLASSES] by_class
    cdef object expected
    cdef bint is_placing
    cdef const int[::1] inherited  # the choices of a nogood, or None
    cdef object placing  # the running `place_components`, and then its hints

    def __cinit__(self):
        self.inherited = None

    def __init__(self, graph, **options):
        relations = graph._derived(by_degree if options["hubs_first"] else by_hash)
        super().__init__(graph, relations, options["induced"], options["layout"] == "auto")
        self.settings = options | {
            "seed": options["seed"] % 2**64,
            "restart_failures": min(options["restart_failures"], 2**50),
        }
        self.narrow, self.wide = builds(RUNS_AVX2 and options["instructions"] == "auto")
        if options["cycles"] and not (self.may_be_dense and self.index.data.matrix != NULL):
            classes = cycle_tables(relations)
            for at, tables in enumerate(classes):
                self.by_class[at] = (<Tables>(tables or relations.joined)).relation
                self.by_class[at].row = NULL
            self.exchange.by_class = &self.by_class[0] if classes else NULL

    def run(
        self, query, *, limit=None, timeout=None, sink=None, where=None, unique=False, threads=1
    ):
        """See `culdesac.Matcher.run`."""
        try:
            terms = self.compile(query, where, unique, timeout)
        except SearchTimeout:
            return Outcome(0, "timeout", timeout, 0)
        if threads == 1:
            return self.solve(terms, limit, timeout, sink)
        return search_together(self, terms, threads, limit, timeout, sink)

    def compile(self, query, where=None, unique=False, timeout=None):
        """With `unique`, finding the query's automorphisms may raise `SearchTimeout`."""
        terms = compile_terms(self.graph, self.relations, query, self.induced, where)
        if not unique:
            return terms
        # Imported late: it matches the query with itself, so it needs this module.
        from culdesac._engine.symmetry import break_symmetry

        order = break_symmetry(query, restricting(where or {}, len(self.graph)), timeout)
        return terms._replace(above=order.above, automorphisms=order.automorphisms)

    def copy(self):
        """An engine with the same graph and options, for another thread."""
        return self.copy_for(self.graph, self.induced)

    def copy_for(self, graph, bint induced):
        """An idle engine with the same index and options. `graph` is the same graph, or None."""
        cdef Engine other = Engine.__new__(Engine)
        other.graph, other.index, other.relations = graph, self.index, self.relations
        other.induced, other.may_be_dense = induced, self.may_be_dense
        other.settings, other.narrow, other.wide = self.settings, self.narrow, self.wide
        if self.exchange.by_class != NULL:
            other.by_class = self.by_class
            other.exchange.by_class = &other.by_class[0]
        return other

    def solve_share(self, terms, nogood, limit, sink):
        """Solve a share of a problem, less what `nogood` covers, until `wanted` is set.

        Returns the outcome, the nogood by then, and what is left to do: from the root down, a
        vertex, its present image and its other candidates.
        """
        cdef const Remainder* remainder
        cdef const Nogood* kept = &self.exchange.nogood
        self.inherited, self.exchange.remainders = nogood, NULL
        try:
            outcome = self.solve(terms, limit, None, sink)
        finally:
            self.inherited = None
        remainders = []
        remainder = self.exchange.remainders if outcome.status == "complete" else NULL
        if remainder != NULL and kept.length:
            nogood = as_array(<const int*>kept.choices, 3 * kept.length)
        while remainder != NULL:
            candidates = as_array(remainder.candidates, remainder.size)
            remainders.append((remainder.vertex, remainder.current, candidates))
            remainder = remainder.deeper
        return outcome, nogood, remainders

    def expect(self, embeddings):
        """Have a checked build test the next run, which needs a sink, against its true result."""
        cdef const int[::1] images
        cdef char[::1] flags = np.zeros(len(embeddings) + 1, np.int8)
        numbered = self.relations.index.number[np.array(embeddings, np.intp).ravel()]
        images = np.append(numbered, np.int32(0))
        self.expected = images, flags
        self.exchange.audit = Audit(&images[0], &flags[0], len(embeddings))

    def embeddings(self, terms, limit, most_steps):
        """From within a search, those of other terms, or None after `most_steps`.

        Their steps and time count as its own.
        """
        cdef Engine other = self.copy()
        cdef int64_t charged = 0

        def visit(steps, _):
            nonlocal charged
            tick(&self.state, steps - charged)
            charged = steps
            if steps > most_steps:
                raise OutOfTime
            return 0

        batches, other.visitor = [np.empty((0, len(terms.query)), np.int32)], visit
        if other.solve(terms, limit, None, batches.append).status != "timeout":
            return np.concatenate(batches)
        if charged <= most_steps:
            raise OutOfTime

    cdef int search(self, Run* run) except -1 nogil:
        cdef Exchange* exchange = &self.exchange
        exchange.nogood, exchange.pack, exchange.hints = Nogood(NULL, 0), pack, NULL
        self.is_placing = False
        if self.inherited is not None:
            exchange.nogood = Nogood(<Choice*>&self.inherited[0], self.inherited.shape[0] // 3)
        if run.query.size <= 64:
            return self.narrow.solve(run, &self.problem, &self.settings, exchange)
        if run.query.size <= 1024:
            return self.wide.solve(run, &self.problem, &self.settings, exchange)
        with gil:
            self.huge = import_module("culdesac._engine.huge_portable").Solver()
        return self.huge.solve(run, &self.problem, &self.settings, exchange)


cdef int pack(Run* run, int64_t steps) except -1 with gil:
    cdef Engine engine = <Engine>run.kernel
    cdef int64_t until = work_done(run) + steps
    cdef const int[::1] hints
    if not engine.is_placing:
        from culdesac._engine.components import place_components  # Few searches get this far.

        engine.is_placing = True
        given = engine.graph, engine.terms, engine.induced
        engine.placing = place_components(*given, engine.embeddings)
    try:
        while work_done(run) < until:
            tick(run, next(engine.placing))
    except StopIteration as end:
        if end.value is None:
            return False
        engine.placing = hints = np.append(engine.relations.index.number, np.int32(-1))[end.value]
        engine.exchange.hints = &hints[0]
    return True


cdef as_array(const int* items, int size):
    array = np.empty(size, np.int32)
    cdef int[::1] cells = array
    if size:
        memcpy(&cells[0], items, size * sizeof(int))
    return array
