// Writing JSON.
#pragma once

#include "field/fr.h"
#include "io/display.h"

// A string in quotes. It is all printable ASCII, whatever the text holds.
void json_write_string(writer *out, const char *text);
// The string, a colon and a space.
void json_write_key(writer *out, const char *key);
// A list of decimal strings.
void json_write_values(writer *out, const origami_value *values, size_t count);

// The digits of a value, good until the end of the statement: `json_value_decimal(v).text`.
fr_text json_value_decimal(const origami_value *value);
