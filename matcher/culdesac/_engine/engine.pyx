"""Hand each query to the variant of the search that suits its size and this CPU.

search.pxi is compiled four times: with masks of one word (narrow) or of sixteen (wide), for any
CPU (portable) or for one with AVX2 and the bit instructions that came with it.
"""

cimport cython

from culdesac._core.kernel cimport Kernel
from culdesac._engine.tables cimport Catalogue

from importlib import import_module

from culdesac._core.machine import RUNS_AVX2


cdef class Variant:
    cdef int solve(self, Run* run, const Tables* tables, const Settings* settings) except -1 nogil:
        with gil:
            raise NotImplementedError


def by_degree(graph):
    return Catalogue(graph, True)


def by_hash(graph):
    return Catalogue(graph, False)


@cython.final
cdef class Engine(Kernel):
    cdef Tables tables
    cdef Settings settings
    cdef Variant narrow
    cdef Variant wide

    def __init__(self, graph, *, hubs_first, layout, instructions, **settings):
        cdef Catalogue catalogue = graph._derived(by_degree if hubs_first else by_hash)
        super().__init__(graph, catalogue.index)
        self.tables = catalogue.tables
        if layout == "large":
            self.tables.row = NULL
        settings["seed"] %= 2**64
        settings["restart_failures"] = min(settings["restart_failures"], 2**50)
        self.settings = settings
        target = "avx2" if RUNS_AVX2 and instructions == "auto" else "portable"
        self.narrow = import_module(f"culdesac._engine.narrow_{target}").Solver()
        self.wide = import_module(f"culdesac._engine.wide_{target}").Solver()

    cdef int search(self, Run* run) except -1 nogil:
        if run.query.size <= 64:
            return self.narrow.solve(run, &self.tables, &self.settings)
        return self.wide.solve(run, &self.tables, &self.settings)
