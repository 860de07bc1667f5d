"""Modular arithmetic on uint64 arrays of one length, in place."""

from culdesac._counting.sums.meter cimport cells


def multiply(target, factor, modulus):
    cdef uint64_t* products = <uint64_t*>cells(target)
    cdef const uint64_t* factors = <uint64_t*>cells(factor)
    cdef uint64_t own = modulus % 2**64
    cdef size_t at
    for at in range(<size_t>len(target)):
        products[at] = times(products[at], factors[at], own)


def add_multiple(target, term, factor, modulus):
    cdef uint64_t* sums = <uint64_t*>cells(target)
    cdef const uint64_t* terms = <uint64_t*>cells(term)
    cdef uint64_t own = modulus % 2**64, scale = factor % modulus
    cdef size_t at
    for at in range(<size_t>len(target)):
        sums[at] = plus(sums[at], times(terms[at], scale, own), own)
