// Provers that cheat on an R1CS: on its maps, and in the sumcheck that stands in for them.
#include <string.h>

#include "field/vector.h"
#include "final/sumcheck.h"
#include "fold/header.h"
#include "support/ceremony.h"
#include "support/cheat.h"

enum { ROWS = 4 };

static struct {
    fr hidden_error; // is left out of the slack e
    bool selects_an_unused_row;
    bool is_in_sumcheck;
    char said[256]; // the labels of the sumcheck's messages and challenges
} forger;

static void note(const char *label) {
    size_t used = strlen(forger.said);
    if (forger.is_in_sumcheck) {
        (void)snprintf(forger.said + used, sizeof forger.said - used, "%s, ", label);
    }
}

// The linker gives these the library's calls.
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
__typeof__(claim_weigh_rows) __real_claim_weigh_rows, __wrap_claim_weigh_rows;
__typeof__(sumcheck_prove) __real_sumcheck_prove, __wrap_sumcheck_prove;
__typeof__(transcript_send_scalars) __real_transcript_send_scalars, __wrap_transcript_send_scalars;
__typeof__(transcript_challenge) __real_transcript_challenge, __wrap_transcript_challenge;

fr __wrap_claim_weigh_rows(const claim *c, const fr *gate_sums) {
    return fr_sub(__real_claim_weigh_rows(c, gate_sums), forger.hidden_error);
}

origami_status __wrap_sumcheck_prove(claim *c, const relaxed *masked, fr *gate_sums, transcript *t,
                                     arena *owner, origami_error *err) {
    size_t last = c->rel->columns.count - 1;
    fr *selector = masked->columns[last], forged[ROWS] = {FR_ONE, FR_ONE, FR_ONE};
    assert_int_equal(c->rel->columns.items[last].role, ROLE_FIXED);
    masked->columns[last] = forger.selects_an_unused_row ? forged : selector;
    forger.is_in_sumcheck = true;
    origami_status status = __real_sumcheck_prove(c, masked, gate_sums, t, owner, err);
    forger.is_in_sumcheck = false;
    masked->columns[last] = selector;
    return status;
}

void __wrap_transcript_send_scalars(transcript *t, const char *label, const fr *values,
                                    size_t count) {
    note(label);
    __real_transcript_send_scalars(t, label, values, count);
}

origami_status __wrap_transcript_challenge(transcript *t, const char *label, fr *value,
                                           origami_error *err) {
    note(label);
    return __real_transcript_challenge(t, label, value, err);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

// ---- The maps ----

// The wires are 1, x, y, z and v, with x * y = z + 1 and x * y = v.
static origami_circuit *two_products(void) {
    static const char *const sums[] = {"1", "2", "30", "1", "2", "4"};
    SCRATCH_WRITER(terms);
    for (size_t i = 0; i < COUNT_OF(sums); i++) {
        write_u32(&terms, (uint32_t)strlen(sums[i]));
        for (const char *wire = sums[i]; *wire; wire++) {
            write_u32(&terms, (uint32_t)(*wire - '0'));
            vec_write(&terms, &FR_ONE, 1);
        }
    }
    static const uint32_t sections[] = {1, 2}, counts[] = {5, 0, 0, 4, 5, 0, 2};
    SCRATCH_WRITER(file);
    write_text(&file, "r1cs");
    write_bytes(&file, sections, sizeof sections);
    write_u32(&file, 1);
    write_u64(&file, sizeof(uint32_t) + FR_BYTES + sizeof counts);
    write_u32(&file, FR_BYTES);
    write_bytes(&file, &FR_MODULUS.p, FR_BYTES);
    write_bytes(&file, counts, sizeof counts);
    write_u32(&file, 2);
    write_u64(&file, terms.size);
    write_bytes(&file, terms.data, terms.size);
    save_bytes("c.r1cs", file.data, file.size);
    origami_circuit *circuit;
    assert_ok(origami_circuit_load("c.r1cs", NULL, &circuit, &error));
    return circuit;
}

// A step, and what its prover says that A, B and C are on both constraints.
typedef struct {
    const char *wires;
    uint64_t maps[3];
} r1cs_claim;

static origami_status overwrite_maps(void *data, recipe_workspace *w, origami_error *err) {
    (void)err;
    const r1cs_claim *said = data;
    for (size_t i = 0; i < COUNT_OF(said->maps); i++) {
        vec_fill(w->columns[1 + i], fr_from_u64(said->maps[i]), 2);
    }
    return ORIGAMI_OK;
}

static void assert_r1cs_verdict(r1cs_claim said, origami_status wanted) {
    origami_circuit *circuit = two_products();
    FOR_VARIANTS(8) {
        origami_options *options = options_for(v, false);
        origami_prover *cheat = prover_for(circuit, options);
        tamper_in_round(cheat, 0, overwrite_maps, &said);
        fold_step(cheat, circuit, said.wires);
        assert_fails(verdict_on(verifier_for(circuit, options), proof_of(cheat), NULL), wanted,
                     words_for_linear(v, "the gates do not hold"));
    }
    origami_circuit_free(circuit);
}

// Catches: map_evaluations_unchecked
TEST(each_map_must_be_its_matrix_times_the_wires) {
    assert_r1cs_verdict((r1cs_claim){"wires 2 3 5 6", {2, 3, 6}}, ORIGAMI_OK);
    assert_r1cs_verdict((r1cs_claim){"wires 1 3 5 6", {2, 3, 6}}, ORIGAMI_FALSE);
    assert_r1cs_verdict((r1cs_claim){"wires 2 1 5 6", {2, 3, 6}}, ORIGAMI_FALSE);
    assert_r1cs_verdict((r1cs_claim){"wires 2 3 5 1", {2, 3, 6}}, ORIGAMI_FALSE);
}

TEST(errors_that_cancel_over_constraints_or_maps_are_rejected) {
    assert_r1cs_verdict((r1cs_claim){"wires 2 3 6 5", {2, 3, 6}}, ORIGAMI_FALSE);
    assert_r1cs_verdict((r1cs_claim){"wires 3 2 5 6", {2, 3, 6}}, ORIGAMI_FALSE);
}

// It satisfies every R1CS, if wire 0 may be 0 too.
TEST(a_witness_of_zeros_is_rejected) {
    assert_r1cs_verdict((r1cs_claim){"wires 0 0 0 0", {0, 0, 0}}, ORIGAMI_FALSE);
}

// ---- The sumcheck ----

// Runs what follows for each kind of commitment.
#define FOR_SUMCHECK_VARIANTS                                                                      \
    FOR_VARIANTS(8) if (v.final == ORIGAMI_FINAL_SUCCINCT && v.scheme == ORIGAMI_SCHEME_PROTOSTAR)

static duel duel_on_products(variant v, const char *wires) {
    duel d = {.v = v, .options = options_for(v, false), .circuit = two_products()};
    d.prover = prover_for(d.circuit, d.options);
    d.verifier = verifier_for(d.circuit, d.options);
    fold_step(d.prover, d.circuit, wires);
    memset(&forger, 0, sizeof forger);
    return d;
}

// The step's only error is 1, on row 0, whose weight is 1. The prover opens the slack that was
// folded, which lacks that error.
TEST(the_sumcheck_must_come_to_the_slack) {
    FOR_SUMCHECK_VARIANTS {
        duel d = duel_on_products(v, "wires 2 3 4 6");
        forger.hidden_error = FR_ONE;
        assert_loses(d, "their weighted sum is not the slack");
        origami_circuit_free(d.circuit);
    }
}

// The maps are 0 on that row, so every round is true of the forged column.
// Catches: other_evaluations_unchecked
TEST(a_fixed_column_must_have_its_evaluation) {
    FOR_SUMCHECK_VARIANTS {
        duel d = duel_on_products(v, "wires 2 3 5 6");
        forger.selects_an_unused_row = true;
        assert_loses(d, "not a multiple of X^n - 1");
        origami_circuit_free(d.circuit);
    }
}

TEST(each_bit_is_drawn_after_its_round) {
    FOR_SUMCHECK_VARIANTS {
        duel d = duel_on_products(v, "wires 2 3 5 6");
        assert_wins(d);
        assert_string_equal(forger.said, "round sums, bit, round sums, bit, evaluations, ");
        origami_circuit_free(d.circuit);
    }
}

TEST(changing_any_scalar_of_a_sumcheck_gets_a_proof_rejected) {
    FOR_SUMCHECK_VARIANTS {
        duel d = duel_on_products(v, "wires 2 3 5 6");
        origami_buffer proof = proof_of(d.prover);
        for (size_t place = ENVELOPE_BYTES + HEADER_BYTES; place < proof.size; place += FR_BYTES) {
            proof.data[place] ^= 1;
            assert_rejected(d.verifier, proof, "");
            proof.data[place] ^= 1;
        }
        proof.data[MAGIC_BYTES] = FORMAT_VERSION;
        assert_rejected(d.verifier, proof, "");
        origami_circuit_free(d.circuit);
    }
}

static bool read_on(void *proof, uint8_t *bytes, size_t size) {
    return read_bytes(proof, bytes, size, NULL) == ORIGAMI_OK;
}

static bool draw_one(void *user, const char *label, origami_value *value) {
    (void)user;
    (void)label;
    *value = origami_value_from_u64(1);
    return true;
}

TEST(the_interactive_form_has_no_sumcheck) {
    FOR_SUMCHECK_VARIANTS {
        duel d = duel_on_products(v, "wires 2 3 5 6");
        origami_buffer proof = proof_of(d.prover);
        reader in = reader_of(proof.data, proof.size, "the proof");
        origami_statement *shown;
        assert_fails(origami_verify_interactive(d.verifier, read_on, draw_one, &in, &shown, &error),
                     ORIGAMI_FALSE, "interactive proof has format version 2");
        origami_circuit_free(d.circuit);
    }
}

// No front end makes these of an R1CS, but a file of a circuit or a key may hold them.
TEST(the_sumcheck_needs_gates_on_one_row_and_nothing_else) {
    static const struct {
        const char *text;
        bool is_served;
    } circuits[] = {
        {"rows 4\nwitness a\ngate g: a = 1\n", true},
        {"rows 4\nwitness a\ngate g: a = a[1]\n", false},
        {"rows 4\nwitness a\ncopy a@0 = a@1\n", false},
        {"rows 4\nfixed t = row\nwitness a\nlookup l: a in t\n", false},
        {"circuit a\nrows 4\nwitness a\ncircuit b\nrows 4\nwitness a\n", false},
    };
    variant v = {.scheme = ORIGAMI_SCHEME_PROTOSTAR, .lookup = ORIGAMI_LOOKUP_LOGUP};
    for (size_t i = 0; i < COUNT_OF(circuits); i++) {
        const protocol *p = &duel_over(circuits[i].text, v).prover->core.protocol;
        assert_false(sumcheck_serves(p, ORIGAMI_FINAL_SUCCINCT));
        p->set->parts[0].has_maps = true;
        assert_int_equal(sumcheck_serves(p, ORIGAMI_FINAL_SUCCINCT), circuits[i].is_served);
        assert_false(sumcheck_serves(p, ORIGAMI_FINAL_REVEAL));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_map_must_be_its_matrix_times_the_wires),
        cmocka_unit_test(errors_that_cancel_over_constraints_or_maps_are_rejected),
        cmocka_unit_test(a_witness_of_zeros_is_rejected),
        cmocka_unit_test(the_sumcheck_must_come_to_the_slack),
        cmocka_unit_test(a_fixed_column_must_have_its_evaluation),
        cmocka_unit_test(each_bit_is_drawn_after_its_round),
        cmocka_unit_test(changing_any_scalar_of_a_sumcheck_gets_a_proof_rejected),
        cmocka_unit_test(the_interactive_form_has_no_sumcheck),
        cmocka_unit_test(the_sumcheck_needs_gates_on_one_row_and_nothing_else),
    };
    return run_with_setup(tests);
}
