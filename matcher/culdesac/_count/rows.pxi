# A row is a candidate's neighbours among the candidates of one label. Rows, and the table that
# holds them for a pair of labels, are built on first use, so a short count pays for few.

cdef struct Rows:
    const Set** table
    int first_candidate
    int towards


cdef inline int find_rows(State* state, int label, int towards, Rows* rows) except -1 nogil:
    """Get ready to look up rows from candidates of `label` to those of `towards`."""
    cdef const Set*** table = state.rows + label * state.label_count + towards
    if rarely(table[0] == NULL):
        tick(state.run, candidate_count(state, label))
        table[0] = <const Set**>take_zeroed(
            &state.run.arena, candidate_count(state, label) * sizeof(Set*)
        )
    rows[0] = Rows(table[0], state.first_candidate[label], towards)
    return 0


cdef inline const Set* row_in(State* state, const Rows* rows, int candidate) except NULL nogil:
    cdef const Set** row = rows.table + (candidate - rows.first_candidate)
    if rarely(row[0] == NULL):
        row[0] = build_row(state, candidate, rows.towards)
    tick(state.run, 2 + row[0].size)
    return row[0]


cdef inline const Set* row_of(State* state, Mapping mapping, int towards) except NULL nogil:
    cdef Rows rows
    find_rows(state, mapping.label, towards, &rows)
    return row_in(state, &rows, mapping.candidate)


cdef const Set* build_row(State* state, int candidate, int towards) except NULL nogil:
    cdef Span around = neighbours_with_label(
        state.run.data, state.data_vertex[candidate], state.data_label[towards]
    )
    cdef Stack mark = state.stack
    cdef Set* row = empty_set(push(&state.stack, set_bytes(around.size)))
    cdef int at, member, start = label_start(state, towards)
    tick(state.run, 16 + around.size)
    for at in range(around.size):
        member = around.items[at] - start
        if has_bit(state.passed[towards], member):
            append_member(row, candidate_number(state, towards, member))
    state.stack = mark
    return <Set*>memcpy(take(&state.run.arena, set_bytes(row.size)), row, set_bytes(row.size))
