// Reads a relation's fixed data: its fixed columns, its matrices and the permutation of its copies.
// They must have the digest that the shape names.
// See docs/formats/key.md.
#include "field/vector.h"
#include "relation/encoding.h"

origami_status relation_read_short_scalars(reader *in, size_t count, arena *owner,
                                           const fr **values, origami_error *err) {
    if (count > reader_left(in)) {
        return READ_FAULT(in, err, "it ends before the %zu values of a table", count);
    }
    fr *made;
    NEW(owner, made, count);
    for (size_t i = 0; i < count; i++) {
        uint8_t length;
        TRY(read_u8(in, &length, err));
        if (length > FR_BYTES) {
            return READ_FAULT(in, err, "a value is %u bytes long", length);
        }
        TRY(read_bytes(in, &made[i], length, err));
    }
    if (vec_decode(made, (const uint8_t *)made, count) != count) {
        return READ_FAULT(in, err, "a value of a table reaches the modulus");
    }
    *values = made;
    return ORIGAMI_OK;
}

// Reads `count` numbers below `bound`, after `zeros` that are not stored.
static origami_status read_numbers(reader *in, size_t zeros, size_t count, size_t bound,
                                   arena *owner, const uint32_t **numbers, origami_error *err) {
    if (count > reader_left(in) / sizeof(uint32_t)) {
        return READ_FAULT(in, err, "it ends before the %zu numbers of a table", count);
    }
    uint32_t *made;
    NEW(owner, made, zeros + count);
    for (size_t i = 0; i < count; i++) {
        TRY(read_below(in, bound, &made[zeros + i], err));
    }
    *numbers = made;
    return ORIGAMI_OK;
}

origami_status relation_read_matrix(reader *in, size_t most_rows, arena *owner, matrix *m,
                                    origami_error *err) {
    uint32_t rows, variables;
    TRY(read_below(in, most_rows + 1, &rows, err));
    TRY(read_below(in, most_rows + 2, &variables, err));
    *m = (matrix){.rows = rows, .variables = variables};
    TRY(read_numbers(in, 1, rows, UINT32_MAX, owner, &m->starts, err));
    bool ordered = variables > 0;
    for (size_t row = 0; row < rows; row++) {
        ordered &= m->starts[row] <= m->starts[row + 1];
    }
    if (!ordered) {
        return READ_FAULT(in, err, "a matrix is malformed");
    }
    TRY(read_numbers(in, 0, m->starts[rows], variables, owner, &m->term_variables, err));
    return relation_read_short_scalars(in, m->starts[rows], owner, &m->coefficients, err);
}

origami_status relation_read_tables(reader *in, arena *owner, relation *rel, origami_error *err) {
    size_t start = in->at;
    for (size_t i = 0; i < rel->columns.count; i++) {
        relation_column *c = &rel->columns.items[i];
        if (c->role == ROLE_FIXED) {
            TRY(relation_read_short_scalars(in, rel->rows, owner, &c->values, err));
        } else if (c->role == ROLE_MAP) {
            TRY(relation_read_matrix(in, rel->rows, owner, &c->map, err));
            TRY(matrix_plan_new(&c->map, owner, &c->map_plan, err));
        }
    }
    size_t places = rel->copied.count * rel->rows;
    TRY(read_numbers(in, 0, places, places, owner, &rel->next_copy, err));
    origami_digest digest = digest_of(in->data + start, in->at - start);
    if (!digest_equal(&digest, &rel->tables_digest)) {
        return READ_FAULT(in, err, "the tables are not those of the circuit");
    }
    rel->has_tables = true;
    return ORIGAMI_OK;
}
