// Keys whose checksum matches, but which would lead a verifier out of bounds.
#include "base/envelope.h"
#include "support/circuits.h"
#include "support/scoped.h"

static origami_status load_with_byte(const origami_buffer *key, size_t offset, uint8_t byte) {
    SCRATCH_WRITER(edited);
    write_bytes(&edited, key->data, key->size - DIGEST_BYTES);
    edited.data[offset] = byte;
    envelope_seal(&edited);
    SCOPED(verifier, verifier);
    return origami_verifier_load(edited.data, edited.size, NULL, &verifier, &error);
}

TEST(faults_name_the_place_and_the_cause) {
    // Its nodes start at offset 61, with x and then x * x.
    static const char TEXT[] = "rows 2\n witness x\n gate bit: x * x = x";
    static const struct {
        size_t offset;
        uint8_t byte;
        const char *words;
    } cases[] = {
        {13, 0, "the key has no circuit"},
        {29, 3, "3 rows are not a power of two"},
        {45, 4, "the number 4 should be below 4"},
        {49, 1, "the number 1 should be below 1"},
        {61, OP_FIXED, "offset 70: an expression mistakes the kind of column 0"},
        {61, OP_CHALLENGE, "there is no challenge 0"},
        {62, 1, "there is no column 1"},
        {66, 2, "the number 2 should be below 2"},
        {70, OP_INVERSE, "no operation 8"},
        {70, OP_INVERSE + 1, "no operation 9"},
        {71, 1, "the number 1 should be below 1"},
    };
    SCOPED_BUFFER(key);
    assert_ok(origami_verifier_save(verifier_for(circuit_of(TEXT), NULL), &key, &error));
    assert_ok(load_with_byte(&key, 61, OP_CELL));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_fails(load_with_byte(&key, cases[i].offset, cases[i].byte), ORIGAMI_INVALID,
                     cases[i].words);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(faults_name_the_place_and_the_cause),
    };
    return run_in_empty_folder(tests);
}
