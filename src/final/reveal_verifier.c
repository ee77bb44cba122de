// Checks the revealed columns directly. They must open the root's commitments, F must match the
// slack, each sum must be 0, each copy must hold, and each public or linked cell must have its
// value. Public and map columns are the verifier's own.
// See docs/protocol.md#the-final-proof.
#include <string.h>

#include "field/vector.h"
#include "final/reveal.h"

typedef struct {
    const relation *rel;
    const commit_key *key;
    bindings at;
    fr *values; // room for one column
} revealed;

static origami_status is_commitment(const revealed *r, const g1_affine *commitment,
                                    const fr *values, bool *is, origami_error *err) {
    g1 expected;
    g1 given = g1_from_affine(commitment);
    TRY(commit_values(r->key, values, &expected, err));
    *is = g1_equal(&given, &expected);
    return ORIGAMI_OK;
}

static origami_status receive_witness(const revealed *r, const claim *c,
                                      const g1_affine *commitments, fr *const *columns,
                                      transcript *t, origami_error *err) {
    const relation *rel = r->rel;
    for (size_t i = 0; i < rel->columns.count; i++) {
        if (rel->columns.items[i].role == ROLE_COMMITTED) {
            bool matches;
            TRY(transcript_receive_scalars(t, "column", columns[i], rel->rows, err));
            TRY(is_commitment(r, &commitments[rel->columns.items[i].slot], columns[i], &matches,
                              err));
            REQUIRE(matches, "a revealed column is not the one that was folded");
        }
    }
    for (size_t i = 0; i < rel->publics.count; i++) {
        const relation_public *p = &rel->publics.items[i];
        if (p->column != ORIGAMI_NONE) {
            memcpy(columns[p->column], c->public_values + p->offset, p->count * sizeof(fr));
        }
    }
    relation_fill_maps(rel, r->at.u, columns);
    return ORIGAMI_OK;
}

static origami_status verify_gates(const revealed *r, const claim *c, const g1_affine *slack,
                                   origami_error *err) {
    TRY(relation_evaluate_rows(&c->exprs, c->gate_sum, &r->at, r->values, err));
    if (c->layout->compressed) {
        REQUIRE(fr_equal(claim_weigh_rows(c, r->values), c->e),
                "the gates do not hold: their weighted sum is not the slack");
    } else {
        bool matches;
        TRY(is_commitment(r, slack, r->values, &matches, err));
        REQUIRE(matches, "the gates do not hold: their values are not the slack");
    }
    return ORIGAMI_OK;
}

static origami_status verify_sums(const revealed *r, origami_error *err) {
    for (size_t i = 0; i < r->rel->sums.count; i++) {
        TRY(relation_evaluate_rows(&r->rel->exprs, r->rel->sums.items[i].polynomial, &r->at,
                                   r->values, err));
        REQUIRE(fr_is_zero(vec_sum(r->values, r->rel->rows)),
                "a lookup does not hold: its two sides have different sums");
    }
    return ORIGAMI_OK;
}

static origami_status verify_copies(const revealed *r, origami_error *err) {
    const relation *rel = r->rel;
    for (size_t place = 0; place < rel->copied.count * rel->rows; place++) {
        REQUIRE(fr_equal(relation_cell_value(rel, &r->at, relation_copied_cell(rel, place)),
                         relation_cell_value(rel, &r->at,
                                             relation_copied_cell(rel, rel->next_copy[place]))),
                "a copy does not hold");
    }
    return ORIGAMI_OK;
}

static origami_status verify_tie(void *context, origami_cell cell, fr value, origami_error *err) {
    const revealed *r = context;
    REQUIRE(fr_equal(relation_cell_value(r->rel, &r->at, cell), value),
            "a public or chained value is not the one in its cell");
    return ORIGAMI_OK;
}

origami_status reveal_verify(const claim *c, const claim_commitments *commitments,
                             const commit_key *key, transcript *t, origami_error *err) {
    SCRATCH(scratch);
    relaxed witness;
    TRY(relaxed_new(c->layout, 0, &scratch, &witness, err));
    revealed r = {c->rel, key, claim_bindings(c, (const fr *const *)witness.columns), NULL};
    NEW_RAW(&scratch, r.values, c->rel->rows);
    TRY(receive_witness(&r, c, commitments->columns, witness.columns, t, err));
    TRY(verify_gates(&r, c, &commitments->gate_sum, err));
    TRY(verify_sums(&r, err));
    TRY(verify_copies(&r, err));
    return claim_each_tie(c, verify_tie, &r, err);
}
