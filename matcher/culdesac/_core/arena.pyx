"""The slow paths of the arena: growing, recycling and freeing its blocks."""

from libc.stdlib cimport free
from posix.stdlib cimport posix_memalign

from culdesac._core.bits cimport CHECKED

cdef enum:
    HEADER = 64
    FIRST_BLOCK = 1 << 16
    LARGEST_GROWTH = 1 << 26


cdef void* take_from_new_block(Arena* arena, size_t size) except NULL nogil:
    cdef size_t rounded = (size + 31) & ~(<size_t>31)
    # A checked build gives each request a block of its exact size, so the sanitizer sees overruns.
    cdef size_t capacity = size
    if not CHECKED:
        capacity = rounded + min(arena.held + FIRST_BLOCK, <size_t>LARGEST_GROWTH)
    cdef char* start = add_block(arena, capacity)
    if start == NULL:
        with gil:
            raise MemoryError(f"the search could not get {capacity:,} more bytes")
    arena.next = arena.end if CHECKED else start + rounded
    return start


cdef char* add_block(Arena* arena, size_t capacity) noexcept nogil:
    cdef void* block
    if posix_memalign(&block, HEADER, HEADER + capacity) != 0:
        return NULL
    (<void**>block)[0] = arena.blocks
    arena.blocks = block
    arena.held += capacity
    arena.next = <char*>block + HEADER
    arena.end = arena.next + capacity
    return arena.next


cdef void reset(Arena* arena) noexcept nogil:
    """Forget every allocation. Blocks merge into one, so that later queries never allocate."""
    cdef size_t held = arena.held
    if arena.blocks == NULL:
        return
    if CHECKED:
        release(arena)
    elif (<void**>arena.blocks)[0] == NULL:
        arena.next = <char*>arena.blocks + HEADER
    else:
        release(arena)
        add_block(arena, held)


cdef void release(Arena* arena) noexcept nogil:
    cdef void* block
    while arena.blocks != NULL:
        block = arena.blocks
        arena.blocks = (<void**>block)[0]
        free(block)
    arena.next = arena.end = NULL
    arena.held = 0
