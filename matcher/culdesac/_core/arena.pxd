"""Memory for one query: taken by moving a pointer, and given back all at once."""

from libc.string cimport memset

from culdesac._core.bits cimport rarely


cdef struct Arena:
    char* next
    char* end
    void* blocks  # the newest block; each starts with a pointer to the one before
    size_t held


cdef void* take_from_new_block(Arena* arena, size_t size) except NULL nogil
cdef void reset(Arena* arena) noexcept nogil
cdef void release(Arena* arena) noexcept nogil


cdef inline void* take(Arena* arena, size_t size) except NULL nogil:
    """Uninitialised memory, aligned to 32 bytes, valid until the next `reset`."""
    cdef size_t rounded = (size + 31) & ~(<size_t>31)
    if rarely(rounded >= <size_t>(arena.end - arena.next)):
        return take_from_new_block(arena, size)
    arena.next += rounded
    return arena.next - rounded


cdef inline void* take_zeroed(Arena* arena, size_t size) except NULL nogil:
    return memset(take(arena, size), 0, size)


cdef inline int* take_ints(Arena* arena, size_t count) except NULL nogil:
    return <int*>take(arena, count * sizeof(int))
