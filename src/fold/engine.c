// Compiles a relation's gates, and makes the matrices that interpolate cross terms: they take a
// polynomial's values at 0, ..., d - 1 and infinity to its coefficients.
// See docs/protocol.md#folding.
#include <stdatomic.h>

#include "fold/cross_terms.h"

// A batch's cross terms are in memory together.
enum { MOST_CROSS_TERM_CELLS = 1 << 23 };

// With N = X (X - 1) ... (X - d + 1), a polynomial of degree d is its leading coefficient times N,
// plus its value at each i times N / (X - i), scaled to be 1 at i.
static origami_status make_interpolation(size_t d, arena *owner, const fr **made,
                                         origami_error *err) {
    fr *m;
    NEW(owner, m, (d + 1) * (d + 1));
#define ENTRY(power, point) m[(power) * (d + 1) + (point)]
    ENTRY(0, d) = FR_ONE;
    for (size_t i = 0; i < d; i++) {
        for (size_t k = i + 2; k-- > 0;) {
            fr lower = k > 0 ? ENTRY(k - 1, d) : FR_ZERO;
            ENTRY(k, d) = fr_sub(lower, fr_mul(fr_from_u64(i), ENTRY(k, d)));
        }
    }
    for (size_t i = 0; i < d; i++) {
        fr at_i = FR_ZERO;
        for (size_t k = d; k-- > 0;) {
            ENTRY(k, i) = fr_add(ENTRY(k + 1, d), fr_mul(fr_from_u64(i), ENTRY(k + 1, i)));
            at_i = fr_add(fr_mul(at_i, fr_from_u64(i)), ENTRY(k, i));
        }
        fr scale = fr_inverse(at_i);
        for (size_t k = 0; k < d; k++) {
            ENTRY(k, i) = fr_mul(ENTRY(k, i), scale);
        }
    }
#undef ENTRY
    *made = m;
    return ORIGAMI_OK;
}

origami_status gate_engine_init(gate_engine *engine, const instance_layout *layout, relation *rel,
                                arena *owner, origami_error *err) {
    *engine = (gate_engine){.layout = layout};
    size_t most =
        layout->compressed ? MOST_PLACES : min_size(MOST_PLACES, MOST_CROSS_TERM_CELLS / rel->rows);
    TRY(gate_batches_new(rel, most, owner, &engine->batches, err));
    NEW(owner, engine->interpolation, layout->degree + 1);
    for (size_t i = 0; i < rel->gates.count; i++) {
        uint32_t degree = relation_gate_degree(rel, i);
        if (!engine->interpolation[degree]) {
            TRY(make_interpolation(degree, owner, &engine->interpolation[degree], err));
        }
    }
    return ORIGAMI_OK;
}

static void note_nonzero(void *found, const program_output *output) {
    if (!block_is_zero(output->values, output->rows.count)) {
        atomic_store((atomic_bool *)found, true);
    }
}

origami_status gate_engine_check(const gate_engine *engine, const relaxed *x, bool *hold,
                                 origami_error *err) {
    atomic_bool found = false;
    bindings at = relaxed_bindings(x);
    for (size_t i = 0; i < engine->batches.count; i++) {
        const gate_batch *batch = &engine->batches.items[i];
        TRY(program_run(batch->code, &at, batch->rows, note_nonzero, &found, err));
    }
    *hold = !atomic_load(&found);
    return ORIGAMI_OK;
}
