"""Arithmetic modulo a number below 2^63, or else modulo 2^64, for which 0 stands."""

from libc.stdint cimport uint64_t


cdef extern from * nogil:
    """
    #define cds_times(a, b, m) ((m) ? (uint64_t)((unsigned __int128)(a) * (b) % (m)) : (a) * (b))
    """
    uint64_t times "cds_times"(uint64_t first, uint64_t second, uint64_t modulus)


cdef inline uint64_t plus(uint64_t first, uint64_t second, uint64_t modulus) noexcept nogil:
    first += second
    return first - modulus if first >= modulus else first


cdef inline uint64_t reduced(uint64_t value, uint64_t modulus) noexcept nogil:
    return value % modulus if modulus else value
