// The chord and the tangent: with the slope s, the sum has x = s^2 - p.x - q.x and
// y = s (p.x - x) - p.y. The slopes share an inversion by Montgomery's trick ("Speeding the Pollard
// and elliptic curve methods of factorization", 1987, section 10.3.1).
#include "curve/adder.h"

enum { PREFETCH_AHEAD = 8 };

// The line through the two points has the slope rise / run. A run of 0 says that no line is
// needed, and that `p` is the sum.
typedef struct __attribute__((may_alias)) {
    g1_affine p;
    fq other_x, rise, run;
} pending_addition;

_Static_assert(sizeof(pending_addition) <= ADDER_NOTE_BYTES, "the notes fit");

origami_status adder_new(arena *owner, adder **batch, origami_error *err) {
    NEW_RAW(owner, *batch, 1);
    (*batch)->count = 0;
    return ORIGAMI_OK;
}

// For points with the same x, or where one is infinity.
static void note_special_case(pending_addition *line, const g1_affine *q) {
    const g1_affine p = line->p;
    line->run = FQ_ZERO;
    if (g1_affine_is_infinity(&p) || g1_affine_is_infinity(q)) {
        line->p = g1_affine_is_infinity(&p) ? *q : p;
    } else if (fq_equal(p.y, q->y)) {
        fq xx = fq_square(p.x);
        line->rise = fq_add(fq_add(xx, xx), xx);
        line->run = fq_add(p.y, p.y);
    } else {
        line->p = (g1_affine){0};
    }
}

// Without a branch, since signs are random.
INLINE g1_affine load(g1_ref ref) {
    const g1_affine *p = g1_ref_target(ref);
    uint64_t negative = -(uint64_t)g1_ref_is_negative(ref);
    u256 y = fq_limbs(p->y);
    return (g1_affine){p->x, fq_sub(fq_of_limbs(u256_masked(y, ~negative)),
                                    fq_of_limbs(u256_masked(y, negative)))};
}

// Multiplies each rise by the runs before it, and returns the product of all runs.
static fq note_lines(const adder *batch, pending_addition *notes) {
    fq product = FQ_ONE;
    for (size_t i = 0; i < batch->count; i++) {
        size_t ahead = min_size(i + PREFETCH_AHEAD, batch->count - 1);
        __builtin_prefetch(batch->a[ahead]);
        __builtin_prefetch(batch->b[ahead]);
        g1_affine p = load(batch->a[i]), q = load(batch->b[i]);
        pending_addition *line = &notes[i];
        *line = (pending_addition){p, q.x, fq_sub(q.y, p.y), fq_sub(q.x, p.x)};
        if (fq_is_zero(line->run) || g1_affine_is_infinity(&p) || g1_affine_is_infinity(&q)) {
            note_special_case(line, &q);
            if (fq_is_zero(line->run)) {
                continue;
            }
        }
        line->rise = fq_mul(line->rise, product);
        product = fq_mul(product, line->run);
    }
    return product;
}

static void run_scalar(adder *batch) {
    pending_addition *notes = (pending_addition *)batch->notes;
    fq inverse = fq_inverse(note_lines(batch, notes));
    for (size_t i = batch->count; i-- > 0;) {
        const pending_addition *line = &notes[i];
        if (fq_is_zero(line->run)) {
            *batch->out[i] = line->p;
            continue;
        }
        fq slope = fq_mul(line->rise, inverse);
        fq x = fq_sub(fq_square(slope), fq_add(line->p.x, line->other_x));
        inverse = fq_mul(inverse, line->run);
        *batch->out[i] = (g1_affine){x, fq_sub(fq_mul(slope, fq_sub(line->p.x, x)), line->p.y)};
    }
}

void adder_run(adder *batch) {
    if (batch->count > 3) {
        FOR_BACKEND(run_scalar, adder_run_fma, adder_run_ifma)(batch);
    } else if (batch->count > 0) {
        run_scalar(batch);
    }
    batch->count = 0;
}

void adder_add_arrays(adder *batch, g1_affine *out, const g1_affine *a, const g1_affine *b,
                      bool subtract, size_t count) {
    for (size_t i = 0; i < count; i++) {
        adder_push(batch, &out[i], g1_ref_to(&a[i], false), g1_ref_to(&b[i], subtract));
    }
    adder_run(batch);
}
