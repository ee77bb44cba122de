#include "io/json.h"

#include "base/utf8.h"

enum { REPLACEMENT_CHARACTER = 0xfffd };

static void write_json_character(writer *out, uint32_t code) {
    if (code == '"' || code == '\\') {
        write_text(out, "\\%c", (char)code);
    } else if (code >= ' ' && code < 0x7f) {
        write_u8(out, (uint8_t)code);
    } else if (code < 0x10000) {
        write_text(out, "\\u%04x", code);
    } else {
        code -= 0x10000;
        write_text(out, "\\u%04x\\u%04x", 0xd800 + (code >> 10), 0xdc00 + (code & 0x3ff));
    }
}

void json_write_string(writer *out, const char *text) {
    write_u8(out, '"');
    while (*text) {
        uint32_t code;
        size_t length = utf8_character(text, &code);
        write_json_character(out, length > 0 ? code : REPLACEMENT_CHARACTER);
        text += max_size(length, 1);
    }
    write_u8(out, '"');
}

void json_write_key(writer *out, const char *key) {
    json_write_string(out, key);
    display_literal(out, ": ");
}

fr_text json_value_decimal(const origami_value *value) {
    fr scalar;
    return fr_decode(value->bytes, &scalar) ? fr_decimal(scalar) : (fr_text){"?"};
}

void json_write_values(writer *out, const origami_value *values, size_t count) {
    write_u8(out, '[');
    for (size_t i = 0; i < count; i++) {
        display_literal(out, i > 0 ? ", \"" : "\"");
        display_literal(out, json_value_decimal(&values[i]).text);
        write_u8(out, '"');
    }
    write_u8(out, ']');
}
