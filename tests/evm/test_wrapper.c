// The wrapping circuit's program, run natively on recursive proofs that are made with stand_in.h.
#include <string.h>

#include "api/prover.h"
#include "commit/kzg.h"
#include "evm/prover.h"
#include "field/vector.h"
#include "recursion/duel.h"
#include "recursion/stand_in.h"
#include "support/specimen.h"

enum { STEPS = 3, ITEM = 32 }; // the bytes of a scalar or a point

typedef struct {
    origami_circuit *user;
    origami_prover *prover;
    evm_circuit circuit;
    writer input;
    size_t closing_size; // of the input, without the proof of the matrices
} wrapping;

static void release(wrapping *w) {
    writer_free(&w->input);
    evm_circuit_release(&w->circuit);
    release_all();
    origami_circuit_free(w->user);
}

#define WRAPPING(name) __attribute__((cleanup(release))) wrapping name = {0}

static origami_status get_bases(void *from, size_t rows, const commit_key **key,
                                origami_error *err) {
    origami_prover *p = from;
    return bases_get(&p->bases, rows, &p->core.memory, key, err);
}

static origami_prover *kzg_prover(const origami_circuit *circuit) {
    origami_options *options = recursive_options_for((variant){.kzg = true}, true);
    origami_options_set_public(options, ORIGAMI_PUBLIC_DIGEST);
    return prover_for(circuit, options);
}

static void finish(wrapping *w) {
    SCRATCH_WRITER(proof);
    recursive_prover *p = w->prover->recursion;
    assert_ok(recursive_finish(p, &proof, &error));
    write_bytes(&w->input, proof.data + 1, w->closing_size = proof.size - 1);
    assert_ok(evm_circuit_init(&w->circuit, &p->setup, (evm_bases){get_bases, w->prover}, &error));
    assert_ok(evm_prove_matrices(&w->circuit.program, &w->input, &error));
}

static void wrap_specimen(wrapping *w, specimen which) {
    w->user = specimen_circuit(which, SPECIMEN_LEAST_ROWS);
    w->prover = kzg_prover(w->user);
    assert_ok(fold_specimen(w->prover, w->user, STEPS, &error));
    finish(w);
}

static origami_status check_pair(const wrapping *w, const machine *m, const point_var pair[2]) {
    g1 left = g1_from_affine(&m->points.items[pair[0]].value);
    g1 right = g1_from_affine(&m->points.items[pair[1]].value);
    TRY(machine_status(m, &error));
    return kzg_is_tau_times(&w->circuit.program.keys->key->scheme, &left, &right)
               ? ORIGAMI_OK
               : FAIL(&error, ORIGAMI_FALSE, "the pair is false");
}

static reader input_of(const wrapping *w) {
    return (reader){w->input.data, w->input.size, 0, "the input", ORIGAMI_FALSE};
}

static origami_status verdict(const wrapping *w) {
    SCRATCH(scratch);
    reader in = input_of(w);
    machine *m;
    point_var pair[2];
    assert_ok(machine_new(&in, &scratch, &m, &error));
    assert_ok(wrapper_run(m, &w->circuit.program, pair, &error));
    return check_pair(w, m, pair);
}

TEST(it_publishes_the_pair_and_the_statement) {
    for (specimen which = 0; which < SPECIMENS; which++) {
        SCRATCH(scratch);
        WRAPPING(w);
        wrap_specimen(&w, which);
        const origami_statement *shown;
        origami_options *options = recursive_options_for((variant){.kzg = true}, true);
        assert_ok(verdict_on(verifier_for(w.user, options), proof_of(w.prover), &shown));
        reader in = input_of(&w);
        machine *m, *recorded;
        point_var pair[2];
        assert_ok(machine_new(NULL, &scratch, &recorded, &error));
        assert_ok(wrapper_run(recorded, &w.circuit.program, pair, &error));
        assert_ok(machine_new(&in, &scratch, &m, &error));
        assert_ok(wrapper_run(m, &w.circuit.program, pair, &error));
        assert_ok(check_pair(&w, m, pair));
        assert_int_equal(reader_left(&in), 0);
        assert_int_equal(m->gates.count, recorded->gates.count);

        SCRATCH_WRITER(wanted);
        for (size_t i = 0; i < 2; i++) {
            fr pieces[G1_PIECES];
            g1_to_pieces(&m->points.items[pair[i]].value, pieces);
            vec_write(&wanted, pieces, G1_PIECES);
        }
        vec_write(&wanted, (fr[]){fr_from_u64(STEPS)}, 1);
        write_bytes(&wanted, &shown->digest, ITEM);
        for (size_t i = 0; i < 2 * shown->chains.count; i++) {
            const statement_chain *c = &shown->chains.items[i % shown->chains.count];
            write_bytes(&wanted, i < shown->chains.count ? c->start : c->end, c->count * ITEM);
        }
        assert_int_equal(m->publics.count * ITEM, wanted.size);
        for (size_t i = 0; i < m->publics.count; i++) {
            uint8_t published[ITEM];
            fr_encode(machine_value(m, m->publics.items[i]), published);
            assert_memory_equal(published, wanted.data + i * ITEM, ITEM);
        }
        size_t last = w.closing_size - ITEM; // Only the last pairing reads this point.
        assert_ok(verdict(&w));
        memcpy(w.input.data + last, w.input.data + last - ITEM, ITEM);
        assert_fails(verdict(&w), ORIGAMI_FALSE, "the pair is false");
    }
}

// A point is negated, so that it stays on the curve.
// Catches: matrix_sums_unproved
TEST(a_change_to_any_item_of_the_input) {
    WRAPPING(w);
    wrap_specimen(&w, SPECIMEN_CIRCOM);
    for (size_t end = w.input.size; end >= ITEM; end -= IS_SANITIZED ? min_size(end, 288) : ITEM) {
        uint8_t *item = w.input.data + end - ITEM;
        item[ITEM - 1] ^= 0x80;
        assert_fails(verdict(&w), ORIGAMI_FALSE, "");
        if (strstr(error.message, "modulus")) {
            item[ITEM - 1] ^= 0x80;
            item[0] ^= 1;
            assert_fails(verdict(&w), ORIGAMI_FALSE, "");
            item[0] ^= 1;
        } else {
            item[ITEM - 1] ^= 0x80;
        }
    }
    assert_ok(verdict(&w));
}

// ---- The sums over the matrices ----

// `shifts` is added to the hints on_u and on_source of the first two matrices, which the prover
// then proves as well as it can. `cancel` takes eta times the second's off the first's, for the eta
// that a hash without the hints would give.
static origami_status verdict_on_hints(wrapping *w, const uint64_t shifts[4], bool cancel) {
    SCRATCH(scratch);
    SCRATCH_WRITER(proof);
    const wrapper_program *p = &w->circuit.program;
    reader in = input_of(w);
    machine *m;
    closing_result shown;
    point_var pair[2];
    assert_ok(machine_new(&in, &scratch, &m, &error));
    assert_ok(closing_verify(m, p->setup, p->keys, &shown, &error));
    const matrix_claim *c = shown.later.matrices.items;
    sponge weak = sponge_start("matrices");
    sponge_absorb(&weak, machine_value(m, c->rho));
    sponge_absorb(&weak, machine_value(m, c->z));
    fr eta = sponge_draw(&weak);
    const var hints[] = {c[0].on_u, c[0].on_source, c[1].on_u, c[1].on_source};
    for (size_t i = 0; i < 4; i++) {
        fr shift = cancel && i < 2 ? fr_neg(fr_mul(eta, fr_from_u64(shifts[i + 2])))
                                   : fr_from_u64(shifts[i]);
        m->values.items[hints[i]] = fr_add(machine_value(m, hints[i]), shift);
    }
    assert_ok(matrix_circuit_prove(p->matrices, &shown.later, &proof, &error));
    in = reader_of(proof.data, proof.size, "the proof of the matrices");
    assert_ok(matrix_circuit_verify(p->matrices, &shown.later, &error));
    assert_ok(wrapper_batch(&shown.later, pair, &error));
    return check_pair(w, m, pair);
}

// Catches: matrix_sums_unhashed
TEST(false_sums_over_the_matrices) {
    WRAPPING(w);
    wrap_specimen(&w, SPECIMEN_CIRCOM);
    assert_ok(verdict_on_hints(&w, (uint64_t[4]){0}, false));
    for (size_t i = 0; i < 6; i++) {
        uint64_t shifts[4] = {0};
        shifts[i < 4 ? i : i - 2] = 1;
        assert_fails(verdict_on_hints(&w, shifts, i >= 4), ORIGAMI_FALSE,
                     "the constraints do not hold");
    }
}

// ---- Batching ----

// A changed input cannot show this, since the point of one opening is hashed before the next.
// Catches: pairing_left_out
TEST(each_pairing_counts) {
    WRAPPING(w);
    wrap_specimen(&w, SPECIMEN_CIRCOM);
    const wrapper_program *p = &w.circuit.program;
    enum { PAIRINGS = 3 }; // for the user's circuit, the recursion circuit and the matrices
    for (size_t spoiled = 0; spoiled <= PAIRINGS; spoiled++) {
        SCRATCH(scratch);
        reader in = input_of(&w);
        machine *m;
        closing_result shown;
        point_var pair[2];
        deferred *later = &shown.later;
        assert_ok(machine_new(&in, &scratch, &m, &error));
        assert_ok(closing_verify(m, p->setup, p->keys, &shown, &error));
        assert_ok(matrix_circuit_verify(p->matrices, later, &error));
        assert_int_equal(later->pairings.count, PAIRINGS);
        if (spoiled < PAIRINGS) {
            combination *product = &later->pairings.items[spoiled].product;
            assert_ok(combination_add(m, product, VAR_ONE, later->generator, &error));
        }
        assert_ok(wrapper_batch(later, pair, &error));
        assert_int_equal(check_pair(&w, m, pair), spoiled < PAIRINGS ? ORIGAMI_FALSE : ORIGAMI_OK);
    }
}

// Batches the pairings G = tau G and 0 = tau G, and the claims `first` point = 0 and `second` G =
// 0. Gives the right point, which is G if those last two hold.
static g1_affine batched(fr first, const g1_affine *point, fr second, g1_affine *left) {
    SCRATCH(scratch);
    machine *m;
    deferred later;
    point_var pair[2];
    assert_ok(machine_new(&(reader){0}, &scratch, &m, &error));
    assert_ok(deferred_init(&later, m, 0, &error));
    combination_term one = {VAR_ONE, later.generator};
    combination_term terms[] = {{machine_hint(m, first), point_constant(m, point)},
                                {machine_hint(m, second), later.generator}};
    pairing_claim pairings[] = {{{&one, 1, 1}, {&one, 1, 1}}, {{&one, 1, 1}, {0}}};
    zero_claim zeros[] = {{.sum = {&terms[0], 1, 1}}, {.sum = {&terms[1], 1, 1}}};
    later.pairings = (__typeof__(later.pairings)){pairings, 2, 2};
    later.zeros = (__typeof__(later.zeros)){zeros, 2, 2};
    assert_ok(wrapper_batch(&later, pair, &error));
    assert_ok(machine_status(m, &error));
    *left = point_value(m, pair[0]);
    return point_value(m, pair[1]);
}

static bool same(g1_affine a, g1_affine b) {
    return memcmp(&a, &b, sizeof a) == 0;
}

// Catches: claims_unweighted, zero_claim_left_out
TEST(false_claims_neither_vanish_nor_cancel) {
    g1_affine left;
    assert_true(same(batched(FR_ZERO, &G1_GENERATOR, FR_ZERO, &left), G1_GENERATOR));
    assert_false(same(batched(FR_ONE, &G1_GENERATOR, FR_ZERO, &left), G1_GENERATOR));
    assert_false(same(batched(FR_ZERO, &G1_GENERATOR, FR_ONE, &left), G1_GENERATOR));
    assert_false(same(batched(FR_ONE, &G1_GENERATOR, fr_neg(FR_ONE), &left), G1_GENERATOR));
}

// The left point is (1 + c) G.
// Catches: batched_factors_unhashed, batched_points_unhashed
TEST(the_challenge_follows_each_factor_and_point) {
    g1_affine left[3], other = commit_product_base();
    batched(FR_ZERO, &G1_GENERATOR, FR_ZERO, &left[0]);
    batched(FR_ZERO, &G1_GENERATOR, FR_ONE, &left[1]);
    batched(FR_ZERO, &other, FR_ZERO, &left[2]);
    assert_false(same(left[0], left[1]));
    assert_false(same(left[0], left[2]));
}

// ---- Chains ----

// Its ends are commitments, and that they open to their values is left to the pair.
TEST(a_long_chain) {
    WRAPPING(w);
    duel d = {.circuit = circuit_of(LONG_COUNTER)};
    w.prover = kzg_prover(d.circuit);
    count(&d, w.prover, 0, STEPS);
    finish(&w);
    assert_ok(verdict(&w));
}

TEST(a_chain_that_no_step_has) {
    WRAPPING(w);
    SCRATCH_WRITER(out);
    origami_circuit *circuit =
        circuit_of("circuit a\nrows 2\nwitness x\ngate g: x * x = x\n"
                   "circuit b\nrows 2\nwitness x\ngate g: x * x = x\nchain idle: x@0 -> x@1\n");
    w.prover = kzg_prover(circuit);
    fold_step(w.prover, circuit, "x 1");
    assert_fails(evm_finish(w.prover->recursion, (evm_size){0}, (evm_bases){0}, &out, &error),
                 ORIGAMI_INVALID, "no step has the chain 'idle'");
    finish(&w);
    assert_fails(verdict(&w), ORIGAMI_FALSE, "no step has the chain 'idle'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_publishes_the_pair_and_the_statement),
        cmocka_unit_test(a_change_to_any_item_of_the_input),
        cmocka_unit_test(false_sums_over_the_matrices),
        cmocka_unit_test(each_pairing_counts),
        cmocka_unit_test(false_claims_neither_vanish_nor_cancel),
        cmocka_unit_test(the_challenge_follows_each_factor_and_point),
        cmocka_unit_test(a_long_chain),
        cmocka_unit_test(a_chain_that_no_step_has),
    };
    return run_with_setup(tests);
}
