// The native verifier, its key and the contract's text, on the small circuit of toy.h.
#include <string.h>

#include "evm/contract.h"
#include "evm/toy.h"
#include "evm/verifier.h"
#include "field/bits.h"
#include "support/run.h"
#include "transcript/words.h"

// Places in a proof.
enum {
    STEPS = ENVELOPE_BYTES + HEADER_BYTES,
    LEFT = STEPS + 6 * WORD_BYTES,
    VALUES = LEFT + 24 * WORDS_OF_A_POINT * WORD_BYTES,
};

static toy small;
static writer honest, key_file;
static origami_verifier *verifier;

static int begin(void **state) {
    int status = begin_runs(state);
    toy_init(&small);
    toy_prove(&small, TOY_TRUE, &honest);
    key_write_evm(&key_file, &small.key);
    assert_ok(origami_verifier_load(key_file.data, key_file.size, NULL, &verifier, &error));
    return status;
}

static int end(void **state) {
    origami_verifier_free(verifier);
    writer_free(&honest);
    writer_free(&key_file);
    evm_circuit_release(&small.circuit);
    return end_runs(state);
}

static origami_buffer bytes_of(const writer *file, size_t more) {
    return copy_of((origami_buffer){.data = file->data, .size = file->size}, more);
}

TEST(a_true_proof_shows_its_statement) {
    const origami_statement *shown;
    size_t count;
    assert_ok(verdict_on(verifier, bytes_of(&honest, 0), &shown));
    assert_int_equal(origami_statement_steps(shown), TOY_STEPS);
    assert_int_equal(origami_statement_digest(shown)->bytes[0], TOY_DIGEST);
    assert_int_equal(origami_statement_start(shown, "state", &count)[1].bytes[0], TOY_START + 1);
    assert_int_equal(origami_statement_end(shown, "state", &count)[0].bytes[0], TOY_END);
    assert_int_equal(count, 2);
}

TEST(the_pairing_that_the_circuit_leaves_is_checked) {
    SCRATCH_WRITER(proof);
    toy_prove(&small, TOY_FALSE_PAIR, &proof);
    assert_rejected(verifier, bytes_of(&proof, 0), "the pairing that it left");
}

TEST(a_false_gate) {
    SCRATCH_WRITER(proof);
    toy_prove(&small, TOY_FALSE_WITNESS, &proof);
    assert_rejected(verifier, bytes_of(&proof, 0), "the constraints do not hold");
}

TEST(a_change_to_any_word) {
    for (size_t at = STEPS; at < honest.size; at += (size_t)(IS_SANITIZED ? 9 : 1) * WORD_BYTES) {
        origami_buffer proof = bytes_of(&honest, 0);
        proof.data[at + WORD_BYTES - 1] ^= 1;
        assert_rejected(verifier, proof, at == STEPS ? "miscounts its steps" : "");
    }
}

static origami_buffer with_added(size_t at, u256 number) {
    SCRATCH_WRITER(word);
    origami_buffer proof = bytes_of(&honest, 0);
    words_write_number(&word, number);
    for (unsigned i = WORD_BYTES, carry = 0; i-- > 0; carry >>= 8) {
        carry += (unsigned)proof.data[at + i] + word.data[i];
        proof.data[at + i] = (uint8_t)carry;
    }
    return proof;
}

TEST(each_number_has_one_encoding) {
    assert_rejected(verifier, with_added(LEFT - WORD_BYTES, FR_MODULUS.p), "scalar is not reduced");
    assert_rejected(verifier, with_added(VALUES, FR_MODULUS.p), "scalar is not reduced");
    assert_rejected(verifier, with_added(LEFT, FQ_MODULUS.p), "coordinate is not reduced");
    origami_buffer at_zero = bytes_of(&honest, 0);
    memset(at_zero.data + LEFT, 0, (size_t)WORDS_OF_A_POINT * WORD_BYTES);
    assert_rejected(verifier, at_zero, "a point is not on the curve");
}

TEST(a_proof_too_short_or_too_long) {
    origami_buffer proof = bytes_of(&honest, 1);
    proof.size = honest.size + 1;
    assert_rejected(verifier, proof, "bytes follow the end");
    proof.size = honest.size - 1;
    assert_rejected(verifier, proof, "the proof: offset");
}

static origami_status verdict_under(const evm_key *key) {
    SCRATCH_WRITER(file);
    origami_verifier *other;
    key_write_evm(&file, key);
    TRY(origami_verifier_load(file.data, file.size, NULL, &other, &error));
    origami_status status = verdict_on(other, bytes_of(&honest, 0), NULL);
    origami_verifier_free(other);
    return status;
}

TEST(another_key) {
    evm_key keys[] = {small.key, small.key, small.key, small.key, small.key};
    keys[0].context.bytes[0] ^= 1;
    keys[1].run_context.bytes[0] ^= 1;
    keys[2].lookup = ORIGAMI_LOOKUP_HALO2;
    keys[3].preprocessed[EVM_PREPROCESSED - 1] = G1_GENERATOR;
    keys[4].rows += 1;
    assert_fails(verdict_under(&keys[0]), ORIGAMI_FALSE, "the constraints do not hold");
    assert_fails(verdict_under(&keys[1]), ORIGAMI_FALSE, "another circuit or setup");
    assert_fails(verdict_under(&keys[2]), ORIGAMI_FALSE, "the key is for --lookup halo2");
    assert_fails(verdict_under(&keys[3]), ORIGAMI_FALSE, "the opening is false");
    assert_fails(verdict_under(&keys[4]), ORIGAMI_INVALID, "no wrapping circuit has 8193 rows");
}

// If this fails, the machine's columns or queries have changed, and verifier.sol must follow. A
// change to a gate alone shows in tests/stored, whose proof the contract is tested on.
TEST(the_contract_has_the_shape_of_the_machine) {
    SCRATCH_WRITER(text);
    SCRATCH_WRITER(line);
    assert_ok(evm_write_contract(&small.key, &text, &error));
    write_text(&line, "FIRST_POINTS = %d;\n    uint256 private constant VALUES = %zu;",
               (VALUES - LEFT) / WORD_BYTES / WORDS_OF_A_POINT,
               (honest.size - VALUES) / WORD_BYTES - (size_t)2 * WORDS_OF_A_POINT);
    assert_non_null(strstr((char *)text.data, (char *)line.data));
    assert_null(strstr((char *)text.data, "filled in"));
}

TEST(no_name_goes_into_the_contract) {
    SCRATCH_WRITER(plain);
    SCRATCH_WRITER(text);
    relation named = {.name = "*/ }\ncontract Evil {"};
    relation_set user = {&named, 1, .chains = {&(shared_link){named.name, 2}, 1, 1}};
    evm_key key = small.key;
    key.user = &user;
    assert_ok(evm_write_contract(&small.key, &plain, &error));
    assert_ok(evm_write_contract(&key, &text, &error));
    assert_string_equal((char *)text.data, (char *)plain.data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_true_proof_shows_its_statement),
        cmocka_unit_test(the_pairing_that_the_circuit_leaves_is_checked),
        cmocka_unit_test(a_false_gate),
        cmocka_unit_test(a_change_to_any_word),
        cmocka_unit_test(each_number_has_one_encoding),
        cmocka_unit_test(a_proof_too_short_or_too_long),
        cmocka_unit_test(another_key),
        cmocka_unit_test(the_contract_has_the_shape_of_the_machine),
        cmocka_unit_test(no_name_goes_into_the_contract),
    };
    return cmocka_run_group_tests(tests, begin, end);
}
