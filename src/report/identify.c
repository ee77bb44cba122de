#include "report/identify.h"

#include <string.h>
#include <strings.h>

#include "circom/snarkjs.h"
#include "report/describe/describe.h"
#include "setup/halo2.h"

enum { LOOKAHEAD = 1 << 20 }; // in which a CSV file's first row is looked for

typedef struct {
    const char *text;
    file_kind kind;
} sign;

static const sign magics[] = {
    {"r1cs", FILE_CIRCUIT}, {"\0asm", FILE_CIRCUIT}, {"wtns", FILE_TRACE}, {"ptau", FILE_SETUP}};
static const sign endings[] = {
    {".ori", FILE_CIRCUIT}, {".circom", FILE_CIRCUIT}, {".csv", FILE_TRACE}, {".tsv", FILE_TRACE}};

bool identify_has_magic(const stream *in, const char *magic) {
    return stream_left(in) > 4 && memcmp(in->data, magic, 4) == 0 && in->data[4] < '\t';
}

bool identify_is_json(const stream *in) {
    const char *start = (const char *)in->data;
    start += strncmp(start, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    start += strspn(start, " \t\r\n");
    return *start == '{' || *start == '[';
}

static file_kind kind_by_signs(const stream *in) {
    if (halo2_is_setup(in->data, stream_left(in))) {
        return FILE_SETUP;
    }
    file_kind kind = file_kind_of(in->data, stream_left(in));
    for (size_t i = 0; kind == FILE_FOREIGN && i < COUNT_OF(magics); i++) {
        kind = identify_has_magic(in, magics[i].text) ? magics[i].kind : kind;
    }
    kind = kind == FILE_FOREIGN && snarkjs_is_r1cs(in->data, stream_left(in)) ? FILE_CIRCUIT : kind;
    const char *dot = strrchr(in->name, '.');
    for (size_t i = 0; kind == FILE_FOREIGN && dot && i < COUNT_OF(endings); i++) {
        kind = strcasecmp(dot, endings[i].text) == 0 ? endings[i].kind : kind;
    }
    return kind;
}

// Source code, such as a contract of ours, can pass for rows of text.
static bool starts_with_licence(const stream *in) {
    static const char MARK[] = "// SPDX-License-Identifier:";
    return stream_left(in) >= strlen(MARK) && memcmp(in->data, MARK, strlen(MARK)) == 0;
}

origami_status identify_stream(stream *in, file_kind *kind, origami_error *err) {
    TRY(stream_peek(in, LOOKAHEAD, err));
    *kind = kind_by_signs(in);
    return *kind == FILE_FOREIGN && !starts_with_licence(in) ? describe_text_kind(in, kind, err)
                                                             : ORIGAMI_OK;
}
