"""The filter of GraphQL."""

from culdesac._stages.space cimport Space


cdef int graphql_filter(Space* space) except -1 nogil
