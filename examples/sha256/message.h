// A file as SHA-256's padded message, block by block.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { BLOCK_BYTES = 64, LENGTH_AT = 56 };

typedef struct {
    uint8_t bytes[BLOCK_BYTES];
    size_t from_file; // how many of them are not padding
} message_block;

// Start with the file set, and the rest zero.
typedef struct {
    FILE *file;
    uint64_t length;
    bool marked; // 0x80 has been given
    bool closed; // and so has the length
} message_reader;

// Past the message's end, blocks are zero. A failure to read ends the file: ask ferror.
message_block message_next(message_reader *reader);
