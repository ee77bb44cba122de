// The program runs the verifier of a recursive proof, and then that of each matrix circuit. They
// leave claims Z = 0 and B = tau A, where Z, A and B are sums of multiples of points. A challenge c
// follows all their factors and points, and claim i is multiplied by c^i:
//
//     left = sum of c^i A_i,      right = sum of c^i B_i + sum of c^i Z_i.
//
// If any claim is false, right = tau left holds for only as many c as there are claims.
// See docs/formats/evm.md#the-wrapping-circuit.
#include "evm/wrapper.h"

#include "base/mutant.h"
#include "gadget/hasher.h"

size_t wrapper_chain_values(const relation_set *user) {
    size_t count = 0;
    for (size_t i = 0; i < user->chains.count; i++) {
        count += user->chains.items[i].count;
    }
    return count;
}

origami_status wrapper_program_init(wrapper_program *w, const recursion_setup *setup, arena *owner,
                                    origami_error *err) {
    *w = (wrapper_program){.setup = setup};
    NEW(owner, w->keys, setup->parts + 1);
    NEW(owner, w->matrices, setup->parts);
    for (size_t i = 0; i < setup->parts; i++) {
        const relation *rel = &setup->user.set->parts[i];
        TRY(rel->has_maps ? matrix_circuit_init(&w->matrices[w->matrix_count++], rel, owner, err)
                          : ORIGAMI_OK);
    }
    return ORIGAMI_OK;
}

// The program fixes how many terms each sum has.
static void absorb_sum(hasher *h, const combination *sum) {
    for (size_t i = 0; i < sum->count; i++) {
        if (!MUTANT("batched_factors_unhashed")) {
            hasher_absorb(h, sum->items[i].factor);
        }
        if (!MUTANT("batched_points_unhashed")) {
            hasher_absorb_point(h, sum->items[i].point);
        }
    }
}

static var draw_batching(const deferred *later) {
    hasher h = hasher_start(later->m, "batch");
    for (size_t i = 0; i < later->pairings.count; i++) {
        absorb_sum(&h, &later->pairings.items[i].point);
        absorb_sum(&h, &later->pairings.items[i].product);
    }
    for (size_t i = 0; i < later->zeros.count; i++) {
        absorb_sum(&h, &later->zeros.items[i].sum);
    }
    return hasher_draw(&h);
}

// `factors` is by point.
static void add_sum(machine *m, var *factors, var weight, const combination *sum) {
    for (size_t i = 0; i < sum->count; i++) {
        var *factor = &factors[sum->items[i].point];
        *factor = machine_mul_add(m, weight, sum->items[i].factor, *factor);
    }
}

// A sum starts from a point, for which H serves.
static origami_status work_out(const deferred *later, var *factors, size_t points, point_var *out,
                               origami_error *err) {
    SCRATCH(scratch);
    machine *m = later->m;
    LIST(machine_term) terms = {0};
    factors[later->blinding] = machine_affine(m, FR_ONE, factors[later->blinding], fr_neg(FR_ONE));
    for (point_var i = 0; i < points; i++) {
        if (factors[i] != VAR_ZERO) {
            PUSH(&scratch, terms, (machine_term){multiplier_full(m, factors[i]), i});
        }
    }
    *out = point_sum(m, later->blinding, terms.items, terms.count);
    return ORIGAMI_OK;
}

origami_status wrapper_batch(const deferred *later, point_var pair[2], origami_error *err) {
    SCRATCH(scratch);
    machine *m = later->m;
    size_t points = m->points.count;
    var *left, *right;
    NEW(&scratch, left, points + 1);
    NEW(&scratch, right, points + 1);
    var c = MUTANT("claims_unweighted") ? VAR_ONE : draw_batching(later);
    var weight = VAR_ONE;
    for (size_t i = MUTANT("pairing_left_out"); i < later->pairings.count; i++) {
        add_sum(m, left, weight, &later->pairings.items[i].point);
        add_sum(m, right, weight, &later->pairings.items[i].product);
        weight = machine_mul(m, weight, c);
    }
    for (size_t i = MUTANT("zero_claim_left_out"); i < later->zeros.count; i++) {
        add_sum(m, right, weight, &later->zeros.items[i].sum);
        weight = machine_mul(m, weight, c);
    }
    TRY(work_out(later, left, points, &pair[0], err));
    return work_out(later, right, points, &pair[1], err);
}

static void publish_all(machine *m, const var *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        machine_publish(m, values[i]);
    }
}

static void publish(machine *m, const relation_set *set, const closing_result *shown,
                    const point_var pair[2]) {
    for (size_t i = 0; i < 2; i++) {
        var pieces[G1_PIECES];
        point_pieces(m, pair[i], pieces);
        publish_all(m, pieces, G1_PIECES);
    }
    machine_publish(m, shown->steps);
    machine_publish(m, shown->digest);
    for (size_t i = 0; i < set->chains.count; i++) {
        REQUIRE_EQUAL(m, shown->chains[i].present, VAR_ONE, "no step has the chain '%s'",
                      set->chains.items[i].name);
        publish_all(m, shown->chains[i].start, set->chains.items[i].count);
    }
    for (size_t i = 0; i < set->chains.count; i++) {
        publish_all(m, shown->chains[i].end, set->chains.items[i].count);
    }
}

origami_status wrapper_run(machine *m, const wrapper_program *w, point_var pair[2],
                           origami_error *err) {
    closing_result shown;
    TRY(closing_verify(m, w->setup, w->keys, &shown, err));
    for (size_t i = 0; i < w->matrix_count && !MUTANT("matrix_sums_unproved"); i++) {
        TRY(matrix_circuit_verify(&w->matrices[i], &shown.later, err));
    }
    TRY(m->exhausted ? OUT_OF_MEMORY(err) : wrapper_batch(&shown.later, pair, err));
    publish(m, w->setup->user.set, &shown, pair);
    return m->exhausted ? OUT_OF_MEMORY(err) : ORIGAMI_OK;
}
