# Counts already made, by key. A hit compares the whole key, so a hash collision costs only time.
# When the cache reaches its budget it starts afresh.

cdef enum:
    FIRST_SLOTS = 1 << 8


cdef struct Key:
    uint64_t* words
    size_t size
    uint64_t hash


cdef struct Slot:
    uint64_t hash
    uint64_t* entry  # the key's size, its words, then the Number; NULL in a free slot


cdef struct Cache:
    Arena arena
    Slot* slots  # open addressing, at most half full
    size_t slot_count  # a power of two
    size_t entry_count
    size_t spent  # in bytes
    size_t budget


cdef int empty_cache(Cache* cache) except -1 nogil:
    reset(&cache.arena)
    cache.slots = <Slot*>take_zeroed(&cache.arena, FIRST_SLOTS * sizeof(Slot))
    cache.slot_count = FIRST_SLOTS
    cache.entry_count = cache.spent = 0
    return 0


cdef inline uint64_t mix(uint64_t hash, uint64_t word) noexcept nogil:
    return ((hash << 23 | hash >> 41) ^ word) * 0x9E3779B97F4A7C15ULL


cdef inline void seal(Key* key) noexcept nogil:
    """Hash a key whose words are all there."""
    cdef uint64_t hash = 0
    cdef size_t at
    for at in range(key.size):
        hash = mix(hash, key.words[at])
    key.hash = scramble(hash)


cdef inline const Number* recall(const Cache* cache, const Key* key) noexcept nogil:
    """The count stored under `key`, or NULL."""
    cdef size_t at = key.hash & (cache.slot_count - 1)
    cdef const uint64_t* entry
    while cache.slots[at].entry != NULL:
        entry = cache.slots[at].entry
        if (
            cache.slots[at].hash == key.hash
            and entry[0] == key.size
            and memcmp(entry + 1, key.words, key.size * sizeof(uint64_t)) == 0
        ):
            return <const Number*>(entry + 1 + key.size)
        at = (at + 1) & (cache.slot_count - 1)
    return NULL


cdef int remember(Run* run, Cache* cache, const Key* key, const Number* count) except -1 nogil:
    cdef size_t size = (1 + key.size) * sizeof(uint64_t) + number_bytes(count.size)
    if 2 * cache.entry_count >= cache.slot_count:
        cache.spent += 2 * cache.slot_count * sizeof(Slot)
        if cache.spent < cache.budget:
            double_slots(run, cache)
    if cache.spent >= cache.budget:
        empty_cache(cache)
    cdef uint64_t* entry = <uint64_t*>take(&cache.arena, size)
    entry[0] = key.size
    memcpy(entry + 1, key.words, key.size * sizeof(uint64_t))
    copy_number(<Number*>(entry + 1 + key.size), count)
    occupy_slot(cache, Slot(key.hash, entry))
    cache.entry_count += 1
    cache.spent += size
    return 0


cdef inline void occupy_slot(Cache* cache, Slot slot) noexcept nogil:
    cdef size_t at = slot.hash & (cache.slot_count - 1)
    while cache.slots[at].entry != NULL:
        at = (at + 1) & (cache.slot_count - 1)
    cache.slots[at] = slot


cdef int double_slots(Run* run, Cache* cache) except -1 nogil:
    cdef const Slot* old = cache.slots
    cdef size_t at, old_count = cache.slot_count
    cache.slot_count *= 2
    cache.slots = <Slot*>take(&cache.arena, cache.slot_count * sizeof(Slot))
    for at in range(cache.slot_count):
        tick(run, 1)
        cache.slots[at].entry = NULL
    for at in range(old_count):
        tick(run, 2)
        if old[at].entry != NULL:
            occupy_slot(cache, old[at])
    return 0
