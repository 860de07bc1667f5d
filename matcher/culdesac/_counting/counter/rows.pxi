# A row is the candidates of one label that a relation leads to from one candidate. Rows, and the
# tables that hold them, are built on first use, so a short count pays for few.

cdef enum:
    JOINED = 0  # the number of the relation "joined in any way"


cdef struct RowTable:
    const Set** table
    int first_candidate
    int relation
    int towards


cdef inline int find_rows(
    State* state, int relation, int label, int towards, RowTable* rows
) except -1 nogil:
    """Get ready to look up rows from candidates of `label` to those of `towards`."""
    cdef const Set**** tables = state.rows + relation * state.label_count + label
    if rarely(tables[0] == NULL):
        tables[0] = <const Set***>take_zeroed(&state.run.arena, state.label_count * sizeof(void*))
    cdef const Set*** table = tables[0] + towards
    if rarely(table[0] == NULL):
        tick(state.run, candidate_count(state, label))
        table[0] = <const Set**>take_zeroed(
            &state.run.arena, candidate_count(state, label) * sizeof(Set*)
        )
    rows[0] = RowTable(table[0], state.first_candidate[label], relation, towards)
    return 0


cdef inline int find_rows_between(
    State* state, int source, int target, RowTable* rows
) except -1 nogil:
    """The same for two query vertices."""
    cdef int relation = relation_number(&state.problem, source, target)
    return find_rows(state, relation, state.label[source], state.label[target], rows)


cdef inline const Set* row_in(State* state, const RowTable* rows, int candidate) except NULL nogil:
    cdef const Set** row = rows.table + (candidate - rows.first_candidate)
    if rarely(row[0] == NULL):
        row[0] = build_row(state, rows, candidate)
    tick(state.run, 2 + row[0].size)
    return row[0]


cdef inline const Set* row_between(
    State* state, int source, int candidate, int target
) except NULL nogil:
    """What mapping `source` to `candidate` allows its neighbour, or denies across a gap."""
    cdef RowTable rows
    find_rows_between(state, source, target, &rows)
    return row_in(state, &rows, candidate)


cdef const Set* build_row(State* state, const RowTable* rows, int candidate) except NULL nogil:
    cdef int towards = rows.towards
    cdef Span around = row_at(
        state.problem.relations + rows.relation,
        state.data_vertex[candidate],
        state.data_label[towards],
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
