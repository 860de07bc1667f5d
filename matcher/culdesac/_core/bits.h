/* Bit instructions, branch hints and assertions, which Cython has no words for. */
#ifndef CULDESAC_BITS_H
#define CULDESAC_BITS_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define cds_lowest_bit(word) __builtin_ctzll(word)
#define cds_highest_bit(word) (63 - __builtin_clzll(word))
#define cds_rarely(condition) __builtin_expect(!!(condition), 0)
#define cds_prefetch(address) __builtin_prefetch(address)

/* An invariant. Only a checked build evaluates it. */
#define cds_require(condition, what) \
    do { \
        if (CULDESAC_CHECKED && !(condition)) { \
            fprintf(stderr, "culdesac: broken invariant: %s\n", what); \
            abort(); \
        } \
    } while (0)

static inline int cds_popcount(uint64_t word) {
#if defined(__x86_64__) && !defined(__POPCNT__)
    /* Without the instruction the builtin is a library call, which is slower than this. */
    word -= (word >> 1) & 0x5555555555555555ULL;
    word = (word & 0x3333333333333333ULL) + ((word >> 2) & 0x3333333333333333ULL);
    word = (word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FULL;
    return (int)((word * 0x0101010101010101ULL) >> 56);
#else
    return __builtin_popcountll(word);
#endif
}

#endif
