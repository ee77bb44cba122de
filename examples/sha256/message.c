#include "message.h"

message_block message_next(message_reader *reader) {
    message_block block = {0};
    if (!reader->marked) {
        block.from_file = fread(block.bytes, 1, BLOCK_BYTES, reader->file);
        reader->length += block.from_file;
        if (block.from_file < BLOCK_BYTES) {
            block.bytes[block.from_file] = 0x80;
            reader->marked = true;
        }
    }
    if (!reader->closed && block.from_file < LENGTH_AT) {
        for (size_t i = LENGTH_AT; i < BLOCK_BYTES; i++) {
            block.bytes[i] = (uint8_t)(8 * reader->length >> 8 * (BLOCK_BYTES - 1 - i));
        }
        reader->closed = true;
    }
    return block;
}
