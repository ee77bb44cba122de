// Writing text that is shown to people.
#pragma once

#include "base/bytes.h"

// Text of ours, which needs no formatting.
void display_literal(writer *out, const char *text);
// A user's text, for a terminal: on one line, with '?' for each byte that would not show as text.
void display_name(writer *out, const char *text);
