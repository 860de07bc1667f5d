"""Allocate masks; masks.pxd has the operations on them."""

from culdesac._core.arena cimport take_zeroed
from culdesac._core.bits cimport words_for


cdef word_t* new_masks(Run* run, int count) except NULL nogil:
    """`count` empty masks, end to end."""
    return <word_t*>take_zeroed(&run.arena, count * words_for(run.query.size) * sizeof(word_t))
