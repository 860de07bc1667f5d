"""Spell a query as `.graph` text, as the library's writer would, but fast enough for 1e4 a set."""

from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.string cimport memcpy

import numpy as np

cdef enum:
    LINE_BYTES = 24  # a letter, two numbers of up to ten digits, two spaces and a line end


def query_text(list label_fields, const int[::1] codes, const int[:, ::1] edges):
    """`label_fields[code]` is a label's bytes after a space; the list is empty without labels."""
    cdef int size = codes.shape[0], edge_count = edges.shape[0], vertex, edge
    cdef int[::1] degrees = np.zeros(size, np.int32)
    cdef size_t room = LINE_BYTES * (1 + size + edge_count)
    cdef bytes field
    for edge in range(edge_count):
        degrees[edges[edge, 0]] += 1
        degrees[edges[edge, 1]] += 1
    if label_fields:
        for vertex in range(size):
            room += len(label_fields[codes[vertex]])
    cdef bytearray buffer = bytearray(room)
    cdef char* start = buffer
    cdef char* end = put(put_number(put_number(put(start, b"t"), size), edge_count), b"\n")
    for vertex in range(size):
        end = put_number(put(end, b"v"), vertex)
        if label_fields:
            field = label_fields[codes[vertex]]
            memcpy(end, <char*>field, len(field))
            end = put_number(end + len(field), degrees[vertex])
        end = put(end, b"\n")
    for edge in range(edge_count):
        end = put(put_number(put_number(put(end, b"e"), edges[edge, 0]), edges[edge, 1]), b"\n")
    return PyUnicode_DecodeUTF8(start, end - start, NULL)


cdef inline char* put(char* end, char character) noexcept:
    end[0] = character
    return end + 1


cdef inline char* put_number(char* end, int number) noexcept:
    return put_digits(put(end, b" "), number)


cdef char* put_digits(char* end, int number) noexcept:
    if number >= 10:
        end = put_digits(end, number // 10)
    return put(end, <char>(48 + number % 10))
