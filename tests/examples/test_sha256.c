// The SHA-256 circuit, at small sizes, under the checker: true traces, spoiled ones and forged
// ones.
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "field/fr.h"
#include "sha256/tracer.h"
#include "support/test.h"

enum { ONE_BLOCK = 512, THREE_BLOCKS = 1024, FIFTEEN_BLOCKS = 4096 }; // rows
enum { MOST_BLOCKS = 48, END = 272 }; // END: the row of the last hash, with one block

// A sanitized run, which is far slower, spoils only some of the rows.
#ifdef __SANITIZE_ADDRESS__
enum { ROW_STRIDE = 13 };
#else
enum { ROW_STRIDE = 1 };
#endif

static origami_circuit *circuit;
static tracer *steps;
static origami_checker *checker;
static origami_step *step;
static uint8_t contents[MOST_BLOCKS * BLOCK_BYTES];
static message_block blocks[MOST_BLOCKS];
static size_t blocks_used;

static int unload(__attribute__((unused)) void **state) {
    origami_checker_free(checker);
    tracer_free(steps);
    origami_circuit_free(circuit);
    checker = NULL, steps = NULL, circuit = NULL;
    return 0;
}

static void load(unsigned rows) {
    SCRATCH(scratch);
    reader file;
    char *text;
    unload(NULL);
    assert_ok(file_read(SOURCE_DIR "/examples/sha256/sha256.ori", &scratch, &file, &error));
    const char *statement = strstr((const char *)file.data, "\nrows ");
    assert_non_null(statement);
    // Only comments stand above that statement.
    int size = asprintf(&text, "rows %u%s", rows, strchr(statement + 1, '\n'));
    assert_true(size > 0);
    assert_ok(origami_circuit_parse(text, size, "sha256.ori", NULL, &circuit, &error));
    free(text);
}

// Starts a run on `length` bytes, whose blocks a test may then change. Gives their number.
static size_t start(size_t length) {
    static const uint8_t SEED[randombytes_SEEDBYTES] = {0};
    origami_checker_free(checker);
    tracer_free(steps);
    origami_options *options;
    assert_ok(origami_options_new(&options, &error));
    origami_options_set_threads(options, 1); // The tables are too small to share.
    assert_ok(origami_checker_new(circuit, options, &checker, &error));
    origami_options_free(options);
    assert_ok(tracer_new(circuit, &steps, &error));
    randombytes_buf_deterministic(contents, sizeof contents, SEED);
    message_reader message = {.file = tmpfile()};
    assert_int_equal(fwrite(contents, 1, length, message.file), length);
    rewind(message.file);
    size_t count = 0;
    for (size_t i = 0; i < MOST_BLOCKS; i++) {
        count += !message.closed;
        blocks[i] = message_next(&message);
    }
    fclose(message.file);
    blocks_used = 0;
    return count;
}

static void take_step(void) {
    while (!tracer_is_full(steps)) {
        assert_true(blocks_used < MOST_BLOCKS);
        tracer_add(steps, &blocks[blocks_used++]);
    }
    assert_ok(tracer_take(steps, &step, &error));
}

static origami_status check(void) {
    return origami_checker_step(checker, step, &error);
}

static origami_status check_blocks(size_t count) {
    while (blocks_used < count) {
        take_step();
        TRY(check());
    }
    return ORIGAMI_OK;
}

static fr get(const char *name, size_t row) {
    origami_value value;
    fr x;
    assert_ok(
        origami_step_get(step, origami_circuit_column(circuit, 0, name), row, &value, 1, &error));
    assert_true(fr_decode(value.bytes, &x));
    return x;
}

static void set(const char *name, size_t row, fr x) {
    origami_value value;
    fr_encode(x, value.bytes);
    assert_ok(
        origami_step_set(step, origami_circuit_column(circuit, 0, name), row, &value, 1, &error));
}

static void add(const char *name, size_t row, fr x) {
    set(name, row, fr_add(get(name, row), x));
}

static void assert_ends_with_digest(size_t length, size_t rows) {
    uint8_t digest[crypto_hash_sha256_BYTES];
    crypto_hash_sha256(digest, contents, length);
    size_t end = (rows - 16) / END * END;
    for (size_t i = 0; i < 8; i++) {
        uint32_t word;
        memcpy(&word, digest + 4 * i, sizeof word);
        fr got = get("word", end + 4 * (3 - i % 4) + i / 4);
        assert_true(fr_equal(got, fr_from_u64(be32toh(word))));
    }
    assert_true(fr_is_zero(get("inside", end)) && fr_is_zero(get("open", end)));
    assert_true(fr_is_zero(get("word", end + 3)));
}

static void assert_hashes(size_t length, size_t rows) {
    assert_ok(check_blocks(start(length)));
    assert_ends_with_digest(length, rows);
}

TEST(every_length_gives_its_digest) {
    load(THREE_BLOCKS);
    for (size_t length = 0; length <= 4 * BLOCK_BYTES + 1; length++) {
        assert_hashes(length, THREE_BLOCKS);
    }
}

TEST(a_table_may_have_no_spare_rows) {
    static const size_t LENGTHS[] = {0, 951, 952, 959, 960, 961, 2000};
    load(FIFTEEN_BLOCKS);
    for (size_t i = 0; i < COUNT_OF(LENGTHS); i++) {
        assert_hashes(LENGTHS[i], FIFTEEN_BLOCKS);
    }
}

TEST(steps_after_the_end_change_nothing) {
    load(THREE_BLOCKS);
    assert_ok(check_blocks(start(100) + 9));
    assert_ends_with_digest(100, THREE_BLOCKS);
}

static void assert_pinned(const char *name, size_t rows) {
    for (size_t row = 0; row < rows; row += ROW_STRIDE) {
        fr was = get(name, row);
        set(name, row, fr_sub(FR_ONE, was)); // A bit stays a bit.
        if (check() != ORIGAMI_FALSE) {
            fail_msg("%s@%zu is free", name, row);
        }
        set(name, row, was);
    }
}

// The second step is spoiled, so that the chains pin what it enters with.
static void assert_all_pinned(size_t length, bool bits_too) {
    static const char *const NAMES[] = {"word", "carry", "inside", "open"};
    start(length);
    assert_ok(check_blocks(1));
    take_step();
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        assert_pinned(NAMES[i], ONE_BLOCK);
    }
    for (size_t i = 0; bits_too && i < 24; i++) {
        assert_pinned((char[]){"aew"[i / 8], "01234567"[i % 8], '\0'}, END + 20);
    }
    assert_ok(check());
}

TEST(changing_any_cell_of_the_last_block_fails) {
    load(ONE_BLOCK);
    assert_all_pinned(BLOCK_BYTES + 21, true);
}

TEST(changing_a_word_or_flag_of_an_unused_block_fails) {
    load(ONE_BLOCK);
    assert_all_pinned(3, false);
}

// The forgeries below are hashed correctly, so only the named constraint stands in their way.

TEST(every_byte_of_padding_is_checked) {
    static const size_t LENGTHS[] = {0, 55, 56, 63, 64, 150};
    load(THREE_BLOCKS);
    for (size_t i = 0; i < COUNT_OF(LENGTHS); i++) {
        size_t end = start(LENGTHS[i]) * BLOCK_BYTES;
        for (size_t at = LENGTHS[i]; at < end + 2; at++) {
            start(LENGTHS[i]);
            blocks[at / BLOCK_BYTES].bytes[at % BLOCK_BYTES] ^= 1 << at % 8;
            assert_fails(check_blocks(6), ORIGAMI_FALSE,
                         at + 8 >= end && at < end ? "length_field" : "padding");
        }
    }
}

TEST(the_length_cannot_come_a_block_early_or_late) {
    load(THREE_BLOCKS);
    start(55);
    memcpy(blocks[1].bytes + LENGTH_AT, blocks[0].bytes + LENGTH_AT, 8);
    memset(blocks[0].bytes + LENGTH_AT, 0, 8);
    assert_fails(check_blocks(3), ORIGAMI_FALSE, "length_field");

    start(56);
    memcpy(blocks[0].bytes + LENGTH_AT + 1, blocks[1].bytes + LENGTH_AT + 1, 7);
    assert_fails(check_blocks(3), ORIGAMI_FALSE, "padding");
}

TEST(a_closed_message_cannot_be_extended) {
    load(THREE_BLOCKS);
    start(3);
    blocks[1] = (message_block){.bytes = {'x', 0x80}, .from_file = 1};
    assert_fails(check_blocks(3), ORIGAMI_FALSE, "padding");
}

// The last word of the hash is read by nothing but its own sum.
TEST(a_carry_cannot_be_a_fraction) {
    load(ONE_BLOCK);
    start(3);
    take_step();
    fr change = fr_sub(FR_ONE, fr_add(get("a0", END + 3), get("a0", END + 3)));
    add("a0", END + 3, change);
    add("word", END, change);
    add("carry", END, fr_neg(fr_mul(change, fr_inverse(fr_from_u64(UINT64_C(1) << 32)))));
    assert_fails(check(), ORIGAMI_FALSE, "small_carry");
}

TEST(a_word_cannot_swallow_its_carry) {
    load(ONE_BLOCK);
    start(3);
    take_step();
    add("carry", END, FR_ONE);
    add("word", END, fr_neg(fr_from_u64(UINT64_C(1) << 32)));
    assert_fails(check(), ORIGAMI_FALSE, "pack_a");
    add("a7", END, fr_neg(fr_from_u64(2)));
    assert_fails(check(), ORIGAMI_FALSE, "a7_is_bit");
}

TEST(every_bit_column_takes_only_bits) {
    load(ONE_BLOCK);
    start(3);
    take_step();
    for (size_t i = 0; i < 24; i++) {
        char name[] = {"aew"[i / 8], "01234567"[i % 8], '\0'}, gate[16];
        snprintf(gate, sizeof gate, "%s_is_bit", name);
        // Two bytes change, and their word does not.
        fr high = get(name, END), low = get(name, END + 1);
        add(name, END, FR_ONE);
        add(name, END + 1, fr_neg(fr_from_u64(256)));
        assert_fails(check(), ORIGAMI_FALSE, gate);
        set(name, END, high);
        set(name, END + 1, low);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_length_gives_its_digest),
        cmocka_unit_test(a_table_may_have_no_spare_rows),
        cmocka_unit_test(steps_after_the_end_change_nothing),
        cmocka_unit_test(changing_any_cell_of_the_last_block_fails),
        cmocka_unit_test(changing_a_word_or_flag_of_an_unused_block_fails),
        cmocka_unit_test(every_byte_of_padding_is_checked),
        cmocka_unit_test(the_length_cannot_come_a_block_early_or_late),
        cmocka_unit_test(a_closed_message_cannot_be_extended),
        cmocka_unit_test(a_carry_cannot_be_a_fraction),
        cmocka_unit_test(a_word_cannot_swallow_its_carry),
        cmocka_unit_test(every_bit_column_takes_only_bits),
    };
    return cmocka_run_group_tests(tests, NULL, unload);
}
