#include <string.h>

#include "io/text.h"
#include "support/ceremony.h"
#include "support/test.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static void assert_file_has_lines(const char *path, const char *wanted) {
    SCRATCH(scratch);
    SCRATCH_STREAM(file);
    SCRATCH_LINES(lines);
    assert_ok(stream_open(path, &scratch, &file, &error));
    assert_ok(text_lines_open(&file, &lines, &error));
    assert_ok(text_lines_next(&lines, &error));
    while (lines.line) {
        assert_int_equal(lines.length, strcspn(wanted, "\n"));
        assert_memory_equal(lines.line, wanted, lines.length);
        assert_int_equal(lines.is_ended, wanted[lines.length] == '\n');
        wanted += lines.length + lines.is_ended;
        assert_ok(text_lines_next(&lines, &error));
    }
    assert_string_equal(wanted, "");
}

static void assert_decodes(const void *bytes, size_t size, const char *wanted) {
    SCRATCH(scratch);
    reader text;
    assert_ok(text_decode(bytes, size, "t", &scratch, &text, &error));
    assert_string_equal(text.data, wanted);
    assert_int_equal(text.size, strlen(wanted));
    save_bytes("t", bytes, size);
    assert_file_has_lines("t", wanted);
}

static origami_status decode(const void *bytes, size_t size) {
    SCRATCH(scratch);
    reader text;
    return text_decode(bytes, size, "t", &scratch, &text, &error);
}

static void encode(const char *encoding, const char *text, writer *out) {
    iconv_t converter = iconv_open(encoding, "UTF-8");
    char *from = (char *)text;
    size_t left = strlen(text);
    size_t room = 4 * left;
    char *to = (char *)write_space(out, room);
    assert_int_equal(iconv(converter, &from, &left, &to, &room), 0);
    writer_rewind(out, out->size - room);
    iconv_close(converter);
}

TEST(line_ends_become_newlines) {
    assert_decodes(BYTES(""), "");
    assert_decodes(BYTES("a"), "a");
    assert_decodes(BYTES("a\r\nb\rc\n\r\n\td\r"), "a\nb\nc\n\n\td\n");
    assert_decodes(BYTES("a\r\n\x1a"), "a\n");
}

TEST(marks_are_dropped_also_from_joined_files) {
    assert_decodes(BYTES("\xef\xbb\xbfx\n\xef\xbb\xbfy\n"), "x\ny\n");
    assert_decodes(BYTES("\xff\xfe"), "");
}

TEST(wide_encodings_are_found_with_or_without_a_mark) {
    static const char *const encodings[] = {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    for (size_t i = 0; i < 2 * COUNT_OF(encodings); i++) {
        SCRATCH_WRITER(file);
        encode(encodings[i / 2], i % 2 ? "\xef\xbb\xbf# β 𝔽\r\nx" : "# β 𝔽\r\nx", &file);
        assert_decodes(file.data, file.size, "# β 𝔽\nx");
    }
}

TEST(a_line_that_is_not_utf8_is_windows_1252) {
    assert_decodes(BYTES("caf\xe9 \x80\x81\ncafé"), "café €?\ncafé");
    assert_decodes(BYTES("\xc0\xaf \xed\xa0\x80"), "À¯ í\xc2\xa0€");
}

// Lines of every length put each character and line end across the edge of a buffer.
TEST(long_files_and_lines_cross_buffers) {
    SCRATCH_WRITER(saved);
    SCRATCH_WRITER(clean);
    for (int i = 0; i < 200000; i++) {
        write_text(&saved, "%.*s𝔽%s", i % 3, "ab", i < 150000 ? "\r\n" : "");
        write_text(&clean, "%.*s𝔽%s", i % 3, "ab", i < 150000 ? "\n" : "");
    }
    assert_decodes(saved.data, saved.size, (char *)clean.data);
    SCRATCH_WRITER(wide);
    encode("UTF-16", (char *)saved.data, &wide);
    assert_decodes(wide.data, wide.size, (char *)clean.data);
}

TEST(what_is_not_text_is_refused) {
    assert_fails(decode(BYTES("one\ntwo\0")), ORIGAMI_INVALID, "t:2: this is not text");
    assert_fails(decode(BYTES("\xff\xfex\0y")), ORIGAMI_INVALID, "UTF-16LE text, but is damaged");
    assert_fails(decode(BYTES("\xff\xfex\0\0\xd8y\0z\0")), ORIGAMI_INVALID, "damaged");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(line_ends_become_newlines),
        cmocka_unit_test(marks_are_dropped_also_from_joined_files),
        cmocka_unit_test(wide_encodings_are_found_with_or_without_a_mark),
        cmocka_unit_test(a_line_that_is_not_utf8_is_windows_1252),
        cmocka_unit_test(long_files_and_lines_cross_buffers),
        cmocka_unit_test(what_is_not_text_is_refused),
    };
    return cmocka_run_group_tests(tests, enter_empty_folder, leave_empty_folder);
}
