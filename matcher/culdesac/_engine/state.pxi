# The state of one search. A "vertex" is the query's, a "candidate" or an "image" the data graph's.

from libc.stdint cimport uint64_t

from culdesac._core.index cimport Data
from culdesac._core.kernel cimport Run
from culdesac._engine.engine cimport Settings
from culdesac._engine.tables cimport Block, Tables

cdef enum:
    MAX_SIZE = 64 * MASK_WORDS

cdef enum Result:
    FAILED  # nothing new lies below, and the dead-end mask says why
    FOUND
    LIMIT_MET
    RESTARTING


cdef struct Domain:
    # The candidates left for a vertex. Its blocks follow it in memory.
    Domain* wider  # the domain that this one replaced; NULL for the filter's
    int block_count
    int size
    Mask reason  # the mapped vertices that removed candidates


cdef struct Pattern:
    uint64_t call  # the path's call number at `depth` when the pattern was stored
    int candidate
    short depth
    short tainted  # see `Search.taints`
    Mask mask


cdef struct Vertex:
    Domain* domain
    word_t* allowed  # the filter's candidates; index it by the words of the vertex's label only
    const int* row  # the dense layout's rows for this vertex's label
    Pattern* patterns  # NULL until one is stored
    word_t* stored  # which pattern slots are in use
    int label
    int rivals  # query vertices of this label, itself included
    int partner  # its candidate in the standing matching, or -1
    int depth  # how many were mapped once it was
    float lightness  # 1 / weight
    float weight
    Mask neighbours


cdef struct Step:
    # Where the search stands at one depth: it has exhausted the candidates of `vertex` in the
    # cyclic range [first, current).
    int vertex
    int first
    int current


cdef struct Cut:
    # The path on which a restart broke off a search that had found embeddings.
    Cut* earlier
    Step* steps
    int length


cdef struct Leaf:
    const Block* blocks
    const Block* end
    int vertex
    int size


cdef struct Search:
    Run* run
    const Data* data
    Tables tables
    Settings settings
    int size
    Mask unmapped
    Mask frontier  # unmapped vertices next to mapped ones, but for the deferred
    Mask deferred  # unmapped vertices whose neighbours are all mapped
    Mask unsettled  # vertices whose filter domain has not been propagated since it last shrank
    Mask refuted  # vertices with candidates in their filter domain that are no longer allowed
    word_t* used  # the images of the mapped vertices
    word_t* taken  # the partners in the standing matching, images included
    short* holder  # whose partner a candidate is; valid where `taken`
    word_t* scratch  # a bitset over the data vertices
    char* top  # the stack of narrowed domains
    char* chunk_end
    size_t chunk_bytes
    short* trail  # whose domain each narrowing replaced
    int trail_size
    bint looking_ahead
    int last_conflict  # the vertex to map next whatever the order says, or -1
    uint64_t failures  # since the last restart or embedding
    uint64_t patience  # failures allowed before the next restart
    uint64_t long_patience  # that of the last descent that was not a probe
    uint64_t rounds  # restarts, not counting probes
    uint64_t probes_left
    uint64_t random
    bint struggling  # it has restarted, and found nothing since
    Cut* cuts
    int cut_length
    # Counts failures that rest on a cut. Those hold for this search, but not for the twins.
    uint64_t taints
    Vertex[MAX_SIZE] vertices
    int[MAX_SIZE] images
    Step[MAX_SIZE] path
    Leaf[MAX_SIZE] leaves
    uint64_t[MAX_SIZE + 1] call_at  # the number of the call at each depth of the current path
