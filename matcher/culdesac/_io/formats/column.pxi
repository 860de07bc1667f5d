# A column of texts, each coded by a number, in a hash table that holds no object for a word.

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void* address) noexcept

cdef enum:
    CACHED_SLOTS = 1 << 12
    AHEAD = 16  # entries that wait while their slots are fetched from memory

cdef array.array NO_INTS = array.array("i"), NO_BYTES = array.array("B")
cdef uint64_t LONG = <uint64_t>1 << 63


cdef struct Cell:
    const unsigned char* start
    Py_ssize_t size


cdef struct Slot:
    uint64_t key  # the bytes themselves if there are under eight, and else a hash with LONG set
    int code  # plus one; 0 in a free slot
    uint32_t offset  # of the word in the pool


cdef struct Waiting:
    Cell cell
    uint64_t key
    int line


cdef inline int append(array.array values, int value) except -1:
    cdef Py_ssize_t size = Py_SIZE(values)
    array.resize_smart(values, size + 1)
    values.data.as_ints[size] = value
    return 0


cdef inline uint64_t hashed(uint64_t key) noexcept:
    """The finaliser of SplitMix64."""
    key = (key ^ key >> 30) * 0xBF58476D1CE4E5B9ULL
    key = (key ^ key >> 27) * 0x94D049BB133111EBULL
    return key ^ key >> 31


cdef inline uint64_t key_of(Cell cell) noexcept:
    cdef uint64_t key = 0, piece
    cdef Py_ssize_t at
    if cell.size < 8:
        for at in range(cell.size):
            key = key << 8 | cell.start[at]
        return key
    for at in range(0, cell.size, 8):
        memcpy(&piece, cell.start + min(at, cell.size - 8), 8)
        key = hashed(key + piece + cell.size)
    return key | LONG


@cython.final
cdef class Column:
    """A sequence of texts: the distinct `words` in order of first mention, and a code for each."""

    cdef object memory  # NumPy asks for huge pages, which spares each look-up a page walk
    cdef Slot* slots
    cdef size_t mask
    cdef array.array pool  # each word, and then a zero
    cdef array.array entries  # empty while there is only one word
    cdef Py_ssize_t size
    cdef Waiting[AHEAD] waiting  # a ring, from `served` up to `queued`
    cdef size_t served, queued
    cdef readonly array.array lines  # where each word is first mentioned

    def __cinit__(self):
        self.pool = array.clone(NO_BYTES, 0, zero=False)
        self.entries = array.clone(NO_INTS, 0, zero=False)
        self.lines = array.clone(NO_INTS, 0, zero=False)
        self.grow(16)

    def __len__(self):
        return self.size

    def __contains__(self, str word):
        cdef bytes raw = word.encode()
        cdef Cell cell = Cell(raw, len(raw))
        return self.slot_of(cell, key_of(cell)).code > 0

    def declare(self, str word, int line):
        """The code of a word, which may be new. It adds no entry."""
        cdef bytes raw = word.encode()
        cdef Cell cell = Cell(raw, len(raw))
        return self.code_of(cell, key_of(cell), line)

    def add(self, str word, int line):
        """Add an entry."""
        cdef bytes raw = word.encode()
        cdef Cell cell = Cell(raw, len(raw))
        self.enter(cell, key_of(cell), line)

    def words(self):
        return self.pool.tobytes().decode().split("\0")[:len(self.lines)]

    def has_ending(self, str ending):
        """Whether some word ends so."""
        return ending.encode() + b"\0" in self.pool.tobytes()

    def codes(self):
        """The place of each entry among the words. No entry can be added while this is held."""
        if len(self.entries) < max(self.size, 1):
            return np.zeros(self.size, np.int32)
        return np.frombuffer(self.entries, np.int32)

    cdef inline int queue(self, Cell cell, int line) except -1:
        """`enter`, by the next `serve`. A table of a million names misses the cache every time."""
        cdef uint64_t key = key_of(cell)
        cdef const Slot* halfway
        if self.mask < CACHED_SLOTS and self.served == self.queued:
            return self.enter(cell, key, line)
        self.serve(AHEAD - 1)
        prefetch(self.slots + (hashed(key) & self.mask))
        self.waiting[self.queued % AHEAD] = Waiting(cell, key, line)
        self.queued += 1
        key = self.waiting[(self.queued + AHEAD // 2) % AHEAD].key
        if key >= LONG:
            halfway = self.slots + (hashed(key) & self.mask)
            prefetch(self.pool.data.as_uchars + halfway.offset)
        return 0

    cdef inline int serve(self, size_t left) except -1:
        """Enter all that wait but the last `left`."""
        cdef const Waiting* first
        while self.queued - self.served > left:
            first = &self.waiting[self.served % AHEAD]
            self.served += 1
            self.enter(first.cell, first.key, first.line)
        return 0

    cdef inline int enter(self, Cell cell, uint64_t key, int line) except -1:
        cdef int code = self.code_of(cell, key, line)
        if Py_SIZE(self.lines) > 1:
            while Py_SIZE(self.entries) < self.size:
                append(self.entries, 0)
            append(self.entries, code)
        self.size += 1
        return 0

    cdef inline Slot* slot_of(self, Cell cell, uint64_t key) noexcept:
        cdef size_t at = hashed(key) & self.mask
        while self.slots[at].code:
            if self.slots[at].key == key and (key < LONG or self.holds(self.slots + at, cell)):
                break
            at = (at + 1) & self.mask
        return self.slots + at

    cdef inline bint holds(self, const Slot* slot, Cell cell) noexcept:
        cdef const unsigned char* word = self.pool.data.as_uchars + slot.offset
        if slot.offset + cell.size >= Py_SIZE(self.pool):
            return False
        return word[cell.size] == 0 and memcmp(word, cell.start, cell.size) == 0

    cdef inline int code_of(self, Cell cell, uint64_t key, int line) except -1:
        cdef Slot* slot = self.slot_of(cell, key)
        cdef Py_ssize_t offset = Py_SIZE(self.pool)
        if slot.code:
            return slot.code - 1
        if offset + cell.size >= <Py_ssize_t>1 << 32:
            raise MemoryError
        array.resize_smart(self.pool, offset + cell.size + 1)
        memcpy(self.pool.data.as_uchars + offset, cell.start, cell.size)
        self.pool.data.as_uchars[offset + cell.size] = 0
        append(self.lines, line)
        slot[0] = Slot(key, len(self.lines), offset)
        if <size_t>(5 * len(self.lines)) > 3 * self.mask:
            self.grow(2 * (self.mask + 1))
        return len(self.lines) - 1

    cdef int grow(self, size_t capacity) except -1:
        cdef uint64_t[::1] memory = np.zeros(capacity * sizeof(Slot) // 8, np.uint64)
        cdef Slot* slots = <Slot*>&memory[0]
        cdef size_t old, at
        for old in range(self.mask + 1 if self.slots != NULL else 0):
            if self.slots[old].code:
                at = hashed(self.slots[old].key) & (capacity - 1)
                while slots[at].code:
                    at = (at + 1) & (capacity - 1)
                slots[at] = self.slots[old]
        self.memory, self.slots, self.mask = memory, slots, capacity - 1
        return 0
