// Reading JSON while memory is short.
#include <errno.h>

#include "io/json_read.h"
#include "support/test.h"

static const char TEXT[] = "[\"whole\"]";
static unsigned bytes_to_lose;

__typeof__(json_loadb) __real_json_loadb, __wrap_json_loadb;

// malloc may set errno on its way to a success. Jansson drops a byte for which it has no room.
json_t *__wrap_json_loadb(const char *text, size_t size, size_t flags, json_error_t *fault) {
    json_t *document = __real_json_loadb(text, size, flags, fault);
    if (bytes_to_lose > 0) {
        bytes_to_lose--;
        json_string_set(json_array_get(document, 0), "whle");
    }
    errno = ENOMEM;
    return document;
}

TEST(an_errno_that_a_success_left_behind_is_no_failure) {
    json_t *document = NULL;
    assert_ok(json_read(TEXT, sizeof TEXT - 1, "text", &document, &error));
    assert_string_equal(json_string_value(json_array_get(document, 0)), "whole");
    json_release(&document);
}

TEST(a_document_that_lost_a_byte_is_not_returned) {
    json_t *document = NULL;
    bytes_to_lose = 1;
    assert_fails(json_read(TEXT, sizeof TEXT - 1, "text", &document, &error), ORIGAMI_NO_MEMORY,
                 "out of memory");
    assert_null(document);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_errno_that_a_success_left_behind_is_no_failure),
        cmocka_unit_test(a_document_that_lost_a_byte_is_not_returned),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
