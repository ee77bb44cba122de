// Writers, readers, envelopes and messages.
#include <string.h>

#include "base/envelope.h"
#include "support/test.h"

TEST(what_is_written_is_read_back) {
    SCRATCH(scratch);
    SCRATCH_WRITER(out);
    write_u32(&out, 0x04030201);
    write_string(&out, "name");
    for (uint64_t i = 0; i < 1000; i++) {
        write_u64(&out, i << 40);
    }
    write_text(&out, "%d%%", 7);
    assert_memory_equal(out.data, "\1\2\3\4\4\0\0\0name", 12);
    assert_string_equal(out.data + out.size - 2, "7%");

    reader in = reader_of(out.data, out.size, "f");
    const char *name;
    uint32_t word;
    assert_fails(read_below(&in, 0x04030201, &word, &error), ORIGAMI_INVALID, "should be below");
    assert_ok(read_string(&in, &scratch, &name, &error));
    assert_string_equal(name, "name");
    for (uint64_t i = 0, number; i < 1000; i++) {
        assert_ok(read_u64(&in, &number, &error));
        assert_int_equal(number, i << 40);
    }
    assert_fails(read_end(&in, &error), ORIGAMI_INVALID, "f: offset 8012: 2 bytes follow");
    in.fault = ORIGAMI_FALSE;
    assert_fails(read_u32(&in, &word, &error), ORIGAMI_FALSE, "4 bytes are wanted, and 2 left");
}

TEST(counts_and_names_must_fit) {
    SCRATCH(scratch);
    const reader file = reader_of("\2\0\0\0a\0bc", 8, "f");
    const char *name;
    uint32_t count;
    reader in = file;
    assert_ok(read_count(&in, 2, &count, &error));
    in = file;
    assert_fails(read_count(&in, 3, &count, &error), ORIGAMI_INVALID, "a count of 2");
    in = file;
    assert_fails(read_string(&in, &scratch, &name, &error), ORIGAMI_INVALID, "NUL");
}

TEST(a_failed_writer_takes_nothing_until_it_is_rewound) {
    SCRATCH_WRITER(out);
    origami_buffer bytes;
    write_text(&out, "kept, dropped");
    assert_null(write_space(&out, SIZE_MAX));
    write_u8(&out, 1);
    assert_int_equal(out.size, 13);
    assert_fails(writer_hand_over(&out, &bytes, &error), ORIGAMI_NO_MEMORY, "memory");
    writer_rewind(&out, 4);
    assert_ok(writer_hand_over(&out, &bytes, &error));
    assert_null(out.data);
    assert_memory_equal(bytes.data, "kept\0\0\0\0\0\0\0\0\0", 13);
    origami_buffer_free(&bytes);
}

static origami_status open_as(const writer *file, size_t size, file_kind kind) {
    reader in = reader_of(file->data, size, "f");
    return envelope_open_sealed(&in, kind, &error);
}

TEST(an_envelope_tells_what_is_wrong) {
    SCRATCH_WRITER(file);
    envelope_begin(&file, FILE_KEY);
    write_u8(&file, 9);
    envelope_seal(&file);
    reader in = reader_of(file.data, file.size, "f");
    assert_ok(envelope_open_sealed(&in, FILE_KEY, &error));
    assert_int_equal(reader_left(&in), 1);
    assert_fails(open_as(&file, file.size, FILE_STATE), ORIGAMI_INVALID, "a key, not a state");
    for (size_t at = 0; at < file.size; at++) {
        assert_fails(open_as(&file, at, FILE_KEY), ORIGAMI_INVALID, "");
        file.data[at] ^= 0x40;
        assert_fails(open_as(&file, file.size, FILE_KEY), ORIGAMI_INVALID,
                     at < MAGIC_BYTES      ? "not an Origami key"
                     : at < ENVELOPE_BYTES ? "format version"
                                           : "checksum");
        file.data[at] ^= 0x40;
    }
}

TEST(messages_are_joined_and_cut_between_characters) {
    error_set(&error, "b");
    error_append(&error, "%d", 3);
    error_prefix(&error, "%s: ", error.message);
    assert_string_equal(error.message, "b3: b3");
    error_set(&error, "%*s\xc3\xa9", (int)sizeof error.message - 2, "");
    assert_int_equal(strlen(error.message), sizeof error.message - 1);
    assert_int_equal(error.message[sizeof error.message - 2], '?');
}

TEST(messages_hold_only_what_a_terminal_shows_as_text) {
    static const char *const CASES[][2] = {
        {"a\n\xc3\xa9\xe2\x88\x92\xf0\x9f\x99\x82", "a\n\xc3\xa9\xe2\x88\x92\xf0\x9f\x99\x82"},
        {"\x1b[2J\r\x7f", "?[2J??"},
        {"\xc2\x9b", "??"},           // a control character
        {"\xc0\xaf", "??"},           // overlong
        {"\xed\xa0\x80", "???"},      // a surrogate
        {"\xe2\x80\xae", "???"},      // NOLINT(misc-misleading-bidirectional): right to left
        {"\xf4\x90\x80\x80", "????"}, // past U+10FFFF
        {"\xff\xe2\x88", "???"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        error_set(&error, "%s", CASES[i][0]);
        assert_string_equal(error.message, CASES[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_written_is_read_back),
        cmocka_unit_test(counts_and_names_must_fit),
        cmocka_unit_test(a_failed_writer_takes_nothing_until_it_is_rewound),
        cmocka_unit_test(an_envelope_tells_what_is_wrong),
        cmocka_unit_test(messages_are_joined_and_cut_between_characters),
        cmocka_unit_test(messages_hold_only_what_a_terminal_shows_as_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
