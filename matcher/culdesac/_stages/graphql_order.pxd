"""The matching order of GraphQL."""

from culdesac._stages.space cimport Space


cdef int* graphql_order(Space* space) except NULL nogil
