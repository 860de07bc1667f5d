/* A spin lock and a flag that is read without it, which Cython has no words for. */
#ifndef CULDESAC_THREADS_H
#define CULDESAC_THREADS_H

#include <sched.h>

#define cds_peek(flag) __atomic_load_n(flag, __ATOMIC_RELAXED)
#define cds_poke(flag, value) __atomic_store_n(flag, value, __ATOMIC_RELAXED)
#define cds_unlock(lock) __atomic_store_n(lock, 0, __ATOMIC_RELEASE)

static inline void cds_lock(int *lock) {
    for (int tries = 0; __atomic_exchange_n(lock, 1, __ATOMIC_ACQUIRE); tries++) {
        if (tries > 100) sched_yield();
    }
}

#endif
