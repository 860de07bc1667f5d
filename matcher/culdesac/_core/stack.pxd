"""Memory for a recursion. Copying the `Stack` marks a point; copying it back frees all since."""

from culdesac._core.arena cimport Arena, take, take_zeroed
from culdesac._core.bits cimport rarely

cdef enum:
    CHUNK_BYTES = 1 << 16


cdef struct Chunk:
    Chunk* following  # kept for reuse once the stack has shrunk below it
    size_t capacity


cdef struct Stack:
    char* next
    char* end
    Chunk* chunk
    Arena* arena


cdef inline int open_stack(Stack* stack, Arena* arena) except -1 nogil:
    stack[0] = Stack(NULL, NULL, <Chunk*>take_zeroed(arena, sizeof(Chunk)), arena)
    return 0


cdef inline void* room_for(Stack* stack, size_t size) except NULL nogil:
    """The top of the stack, with `size` bytes free. Raise `stack.next` to keep some of them."""
    if rarely(size >= <size_t>(stack.end - stack.next)):
        enter_next_chunk(stack, size)
    return stack.next


cdef inline void* push(Stack* stack, size_t size) except NULL nogil:
    """Uninitialised memory, aligned to 8 bytes."""
    size = (size + 7) & ~(<size_t>7)
    room_for(stack, size)
    stack.next += size
    return stack.next - size


cdef inline void* push_aligned(Stack* stack, size_t size) except NULL nogil:
    """Aligned to 16 bytes, as a long double needs."""
    return <void*>((<size_t>push(stack, size + 8) + 8) & ~(<size_t>15))


cdef inline int* push_ints(Stack* stack, size_t count) except NULL nogil:
    return <int*>push(stack, count * sizeof(int))


cdef inline int enter_next_chunk(Stack* stack, size_t size) except -1 nogil:
    cdef Chunk* chunk = stack.chunk.following
    cdef size_t capacity = 2 * size + CHUNK_BYTES
    if chunk == NULL or chunk.capacity <= size:
        chunk = <Chunk*>take(stack.arena, sizeof(Chunk) + capacity)
        chunk[0] = Chunk(stack.chunk.following, capacity)
        stack.chunk.following = chunk
    stack.chunk = chunk
    stack.next = <char*>(chunk + 1)
    stack.end = stack.next + chunk.capacity
    return 0
