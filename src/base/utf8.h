// UTF-8 in NUL-terminated text.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The length of the first character, or 0 if it is malformed.
size_t utf8_character(const char *text, uint32_t *code);
bool utf8_is_valid(const char *text);
