"""Sets of small integers as arrays of 64-bit words."""

from libc.stdint cimport uint64_t

ctypedef uint64_t word_t


cdef extern from "bits.h" nogil:
    const bint CHECKED "CULDESAC_CHECKED"
    int popcount "cds_popcount"(word_t word)
    int lowest_bit "cds_lowest_bit"(word_t word)  # undefined for 0
    int highest_bit "cds_highest_bit"(word_t word)  # undefined for 0
    bint rarely "cds_rarely"(bint condition)
    void prefetch "cds_prefetch"(const void* address)
    void require "cds_require"(bint condition, const char* what)


cdef inline int words_for(int members) noexcept nogil:
    return (members + 63) >> 6


cdef inline word_t bit(int member) noexcept nogil:
    """The bit of `member` within its word."""
    return (<word_t>1) << (member & 63)


cdef inline bint has_bit(const word_t* words, int member) noexcept nogil:
    return (words[member >> 6] >> (member & 63)) & 1


cdef inline void set_bit(word_t* words, int member) noexcept nogil:
    words[member >> 6] |= bit(member)


cdef inline void clear_bit(word_t* words, int member) noexcept nogil:
    words[member >> 6] &= ~bit(member)
