#include "io/json_read.h"

#include <errno.h>
#include <string.h>

#include "io/text.h"

// Jansson's memory for an object, for a list, and for anything else, a key included.
enum { OBJECT_COST = 250, LIST_COST = 130, STRING_COST = 100 };

static size_t string_length(const char *text) {
    size_t length = 1;
    while (text[length] && text[length] != '"') {
        length += text[length] == '\\' && text[length + 1] ? 2 : 1;
    }
    return length + (text[length] == '"');
}

// Copies the text with quotes around its numbers, and estimates the memory of the document.
static double quote_numbers(const char *text, writer *out) {
    double cost = 0;
    for (size_t length; *text; text += length) {
        bool is_number = *text == '-' || (*text >= '0' && *text <= '9');
        length = is_number      ? strspn(text, "0123456789abcdefABCDEFxX+-.")
                 : *text == '"' ? string_length(text)
                                : 1;
        write_bytes(out, "\"", is_number);
        write_bytes(out, text, length);
        write_bytes(out, "\"", is_number);
        cost += *text == '{' ? OBJECT_COST : *text == '[' ? LIST_COST : 0;
        cost += is_number || *text == '"' ? STRING_COST + (double)length : 0;
    }
    return cost;
}

static json_t *load(const writer *text, json_error_t *fault) {
    return json_loadb((const char *)text->data, text->size,
                      JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, fault);
}

// Where an allocation fails, Jansson reports bad syntax or drops bytes without a word, and only
// errno tells. But malloc may also set errno on its way to a success, so a second reading decides.
static bool is_intact(const json_t *document, const writer *text) {
    json_t *again = document ? load(text, NULL) : NULL;
    bool same = json_equal(document, again);
    json_decref(again);
    return same;
}

origami_status json_read(const void *bytes, size_t size, const char *name, json_t **document,
                         origami_error *err) {
    return json_read_from_line(bytes, size, name, 1, document, err);
}

origami_status json_read_from_line(const void *bytes, size_t size, const char *name, size_t line,
                                   json_t **document, origami_error *err) {
    SCRATCH(scratch);
    SCRATCH_WRITER(quoted);
    reader text;
    TRY(text_decode(bytes, size, name, &scratch, &text, err));
    if (strspn((const char *)text.data, " \t\n") == text.size) {
        return FAIL(err, ORIGAMI_INVALID, "%s: the file is empty", name);
    }
    double cost = quote_numbers((const char *)text.data, &quoted);
    arena_free(&scratch);
    TRY(writer_status(&quoted, err));
    TRY(memory_require(cost, name, err));

    json_error_t fault;
    errno = 0;
    *document = load(&quoted, &fault);
    if (errno == ENOMEM && !is_intact(*document, &quoted)) {
        json_release(document);
        return OUT_OF_MEMORY(err);
    }
    return *document ? ORIGAMI_OK
                     : FAIL(err, ORIGAMI_INVALID, "%s:%zu: this is not valid JSON: %s", name,
                            line - 1 + (size_t)fault.line, fault.text);
}

void json_release(json_t **document) {
    json_decref(*document);
    *document = NULL;
}
