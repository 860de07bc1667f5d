"""An edge's grade is SQUARE_LEVELS times its level of triangles, plus its level of squares."""

cdef enum:
    TRIANGLE_LEVELS = 3  # none, one, more
    SQUARE_LEVELS = 4
    GRADES = TRIANGLE_LEVELS * SQUARE_LEVELS


cdef inline int least_squares(int level) noexcept nogil:
    return 1 << level >> 1


cdef inline int grade_for(int triangles, int squares) noexcept nogil:
    cdef int level = 0
    while level + 1 < SQUARE_LEVELS and squares >= least_squares(level + 1):
        level += 1
    return min(triangles, TRIANGLE_LEVELS - 1) * SQUARE_LEVELS + level
